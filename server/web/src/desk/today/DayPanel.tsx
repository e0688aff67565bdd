// One vehicle's day, beside the board.

import { useSignal } from "@preact/signals";
import { Check, ListChecks, Plus, X } from "lucide-preact";
import { href } from "../../address";
import { type Draft, skipped } from "../../day/log";
import { DayState } from "../../gen/restock/v1/day_service_pb";
import { placeOf } from "../../route/places";
import { DriverLinkButton } from "../DriverLink";
import { useRoute } from "../fleet";
import { ago, describeAmounts, nameOf } from "../format";
import { MapView } from "../map/MapView";
import { Waiting, useTask } from "../parts";
import { AddStop, ChooseStops } from "./StopDialogs";
import { type Vehicle, record, silence } from "./board";
import { NextAction, OnBoard, StatusTag } from "./cells";

export function DayPanel({ vehicle, date, now }: { vehicle: Vehicle; date: string; now: number }) {
  const { day, summary, title } = vehicle;
  const revision = day?.routeRevision || summary.revision;
  const route = useRoute(summary.routeId, revision);
  const task = useTask();
  const dialog = useSignal<"choose" | "add" | "">("");
  if (!route)
    return (
      <aside class="card panel">
        <Waiting />
      </aside>
    );

  const { visits = [], added = [], skipped: passed = [], remaining = route.customers.map(({ id }) => id) } = day ?? {};
  const ended = day?.state === DayState.ENDED;
  const heard = silence(day, now);
  const close = () => (dialog.value = "");
  const name = (id: string) => nameOf(placeOf(route, added, id));
  // A day that nobody has begun first needs its list of stops.
  const begin: Draft[] = day ? [] : [{ kind: { case: "chosen", value: { routeRevision: revision, stops: remaining, tentative: true } } }];
  const change = (draft: Draft) => record(vehicle, date, [...begin, draft]);
  const served = visits.map(({ customer }) => customer);

  return (
    <aside class="card panel" aria-label={title}>
      <div class="dialog-head">
        <div>
          <h2>
            <bdi>{title}</bdi>
          </h2>
          <StatusTag vehicle={vehicle} />
          {heard !== undefined && <small> · heard {ago(heard)}</small>}
        </div>
        <a class="button icon" aria-label="Close" href={href("today")}>
          <X />
        </a>
      </div>
      <div class="row">
        {!ended && (
          <button onClick={() => (dialog.value = "choose")}>
            <ListChecks />
            Choose stops
          </button>
        )}
        {!ended && (
          <button onClick={() => (dialog.value = "add")}>
            <Plus />
            Add
          </button>
        )}
        <DriverLinkButton routeId={summary.routeId} title={title} />
      </div>
      {task.problem}
      {day?.onBoard && (
        <div class="meter">
          <OnBoard route={route} day={day} />
        </div>
      )}
      {day?.advice && (
        <p>
          <NextAction route={route} day={day} />
        </p>
      )}
      <MapView
        rounds={[{ route, added, stops: [...served, ...remaining], done: served.length, at: ended ? undefined : day?.at }]}
        quietIfEmpty
      />
      <ol class="stops">
        {remaining.map((id, i) => (
          <li key={id}>
            <span class="number">{served.length + i + 1}</span>
            <bdi>{name(id)}</bdi>
            {!ended && (
              <button
                class="quiet"
                aria-label={`Skip ${name(id)}`}
                disabled={task.busy}
                onClick={() => task.run(() => change(skipped(id)))}
              >
                Skip
              </button>
            )}
          </li>
        ))}
        {passed.map((id) => (
          <li key={id}>
            <span class="number past">–</span>
            <span>
              <bdi>{name(id)}</bdi>
              <small>Skipped</small>
            </span>
            {!ended && (
              <button
                class="quiet"
                aria-label={`Put back ${name(id)}`}
                disabled={task.busy}
                onClick={() => task.run(() => change({ kind: { case: "placed", value: { customer: id } } }))}
              >
                Put back
              </button>
            )}
          </li>
        ))}
        {visits.map(({ customer, wanted, handedOver }, i) => (
          <li key={i}>
            <span class="number done" role="img" aria-label="Served">
              <Check />
            </span>
            <span>
              <bdi>{name(customer)}</bdi>
              <small>
                {describeAmounts(route, wanted, ["delivered", "collected"]) || "Nothing today"}
                {handedOver && " · not all in one go"}
              </small>
            </span>
          </li>
        ))}
      </ol>
      {dialog.value === "choose" && <ChooseStops {...{ route, revision, date, added, served, remaining, change, close }} />}
      {dialog.value === "add" && <AddStop {...{ route, revision, date, added, served, remaining, change, close }} />}
    </aside>
  );
}
