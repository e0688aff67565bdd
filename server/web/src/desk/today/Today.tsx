// The live board of every vehicle.

import { useSignal } from "@preact/signals";
import { go, href } from "../../address";
import { progress } from "../../day/fold";
import { type Day, DayState } from "../../gen/restock/v1/day_service_pb";
import { formatDate, localDate } from "../../numbers";
import { Bar } from "../../ui/Bar";
import { Notice } from "../../ui/Notice";
import { matches } from "../../ui/search";
import { sortedRoutes, trouble, useRoute } from "../fleet";
import { ago, amount, count } from "../format";
import { explain } from "../messages";
import { PageHead, SearchBox, Waiting, usePage } from "../parts";
import { NoRoutes } from "../routes/RouteList";
import { DayPanel } from "./DayPanel";
import { type Vehicle, byStatus, isQuiet, needsLook, silence, statusOf, useClock, useDays, vehiclesOf } from "./board";
import { NextAction, OnBoard, StatusTag } from "./cells";

const FILTERS: Record<string, (vehicle: Vehicle, now: number) => boolean> = {
  All: () => true,
  "Under way": (vehicle) => statusOf(vehicle) === "Under way",
  "Needs a look": needsLook,
  "Not started": ({ day }) => !day || day.state === DayState.PLANNED,
  Finished: (vehicle) => statusOf(vehicle) === "Finished",
};

export function Today({ routeId }: { routeId: string }) {
  const now = useClock();
  const picked = useSignal("");
  const date = picked.value || localDate();
  const search = useSignal("");
  const filter = useSignal("All");
  const round = useSignal("");
  const live = useDays(date);
  const vehicles = vehiclesOf(sortedRoutes(), live.days ?? []);
  const found = vehicles.filter(
    (vehicle) => FILTERS[filter.value](vehicle, now) && matches(search.value, vehicle.title, vehicle.summary.routeId),
  );
  const { shown, pager } = usePage(found.sort(byStatus), filter.value + search.value);
  const ofRoute = vehicles.filter(({ summary }) => summary.routeId === routeId);
  const open = ofRoute.find(({ key }) => key === round.value) ?? ofRoute.at(-1);
  const choose = ({ key, summary }: Vehicle) => {
    round.value = key;
    go("today", summary.routeId);
  };

  return (
    <>
      <PageHead title={date === localDate() ? "Today" : formatDate("en-GB", date, { weekday: "long" })} below={formatDate("en-GB", date)}>
        <SearchBox label="Find a route" value={search.value} onChange={(text) => (search.value = text)} />
        <input
          class="date"
          type="date"
          aria-label="Date"
          value={date}
          onChange={({ currentTarget: { value } }) => (picked.value = /^2\d{3}-/.test(value) ? value : picked.value)}
        />
      </PageHead>
      {live.trouble !== undefined && trouble.value === undefined && (
        <Notice kind="warning">The board is not up to date. {explain(live.trouble)}</Notice>
      )}
      {vehicles.length === 0 ? (
        <NoRoutes />
      ) : !live.days ? (
        <Waiting />
      ) : (
        <>
          <div class="filters" role="group" aria-label="Show">
            {Object.entries(FILTERS).map(([label, test]) => (
              <button key={label} aria-pressed={label === filter.value} onClick={() => (filter.value = label)}>
                <span>{label}</span> <strong>{amount(vehicles.filter((vehicle) => test(vehicle, now)).length)}</strong>
              </button>
            ))}
          </div>
          <div class={`board ${open ? "with-panel" : ""}`}>
            <div class="card">
              <table>
                <thead>
                  <tr>
                    <th>Route</th>
                    <th>Progress</th>
                    <th class="wide">On board</th>
                    <th>Next</th>
                    <th class="wide">Last heard</th>
                  </tr>
                </thead>
                <tbody>
                  {shown.map((vehicle) => (
                    <Row key={vehicle.key} vehicle={vehicle} now={now} open={vehicle === open} choose={choose} />
                  ))}
                </tbody>
              </table>
              {found.length === 0 && <p class="none">No vehicle matches.</p>}
              {pager}
            </div>
            {open && <DayPanel key={open.key + date} vehicle={open} date={date} now={now} />}
          </div>
        </>
      )}
    </>
  );
}

function Row({ vehicle, now, open, choose }: { vehicle: Vehicle; now: number; open: boolean; choose: (vehicle: Vehicle) => void }) {
  const { day, summary, title } = vehicle;
  const { done, all } = day ? progress(day) : { done: 0, all: summary.customerCount };
  const heard = silence(day, now);
  const status = statusOf(vehicle);
  return (
    <tr class={`clickable ${open ? "open" : ""}`} onClick={() => choose(vehicle)}>
      <th scope="row">
        <a href={href("today", summary.routeId)} aria-current={open || undefined}>
          <bdi>{title}</bdi>
        </a>
        <StatusTag vehicle={vehicle} />
      </th>
      <td class="meter">
        {status === "Not started" || status === "Planned" ? count(all, "stop") : `${done} of ${all}`}
        <Bar parts={{ done }} whole={all} />
      </td>
      {(day?.advice ?? day?.onBoard) ? (
        <UnderWay day={day} revision={day.routeRevision || summary.revision} />
      ) : (
        <>
          <td class="wide" />
          <td />
        </>
      )}
      <td class={`wide ${isQuiet(day, now) ? "late" : "muted"}`}>{heard === undefined ? "" : ago(heard)}</td>
    </tr>
  );
}

function UnderWay({ day, revision }: { day: Day; revision: number }) {
  const route = useRoute(day.routeId, revision, true);
  return (
    <>
      <td class="meter wide">{route && <OnBoard route={route} day={day} />}</td>
      <td>{route && <NextAction route={route} day={day} />}</td>
    </>
  );
}
