// What the ended days cost and saved.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { go, href } from "../../address";
import type { Results as Figures, RouteResults } from "../../gen/restock/v1/day_service_pb";
import { addDays, localDate } from "../../numbers";
import { Bar } from "../../ui/Bar";
import { Notice } from "../../ui/Notice";
import { api, sortedRoutes, titleOf } from "../fleet";
import { amount, count, percent, shortDate } from "../format";
import { explain, plain } from "../messages";
import { Empty, Figure, PageHead, Waiting, usePage } from "../parts";
import { Changes } from "./Changes";
import { byWeek, combine } from "./totals";

const PERIODS = [
  [4, "Last 4 weeks"],
  [13, "Last 13 weeks"],
  [52, "Last 52 weeks"],
  [0, "All days"],
] as const;

function mondayBefore(weeks: number) {
  const today = localDate();
  return addDays(today, -((new Date(today).getUTCDay() + 6) % 7) - 7 * (weeks - 1));
}

async function fetchReport(routeId: string, fromDate: string, signal: AbortSignal) {
  const routes = [];
  let pageToken = "";
  do {
    const page = await api.days.reportDays({ routeId, fromDate, pageToken }, { signal });
    routes.push(...page.routes);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return routes;
}

export function Results({ routeId }: { routeId: string }) {
  const weeks = useSignal(13);
  const [report, setReport] = useState<RouteResults[] | string>();
  const [tries, setTries] = useState(0);
  useEffect(() => {
    const call = new AbortController();
    setReport(undefined);
    void fetchReport(routeId, weeks.value ? mondayBefore(weeks.value) : "", call.signal)
      .catch(explain)
      .then((reply) => call.signal.aborted || setReport(reply));
    return () => call.abort();
  }, [routeId, weeks.value, tries]);

  return (
    <>
      <PageHead title="Results" below="Savings are against driving the same days and going back only when the vehicle runs short.">
        <select aria-label="Route" value={routeId} onChange={(event) => go("results", event.currentTarget.value)}>
          <option value="">All routes</option>
          {sortedRoutes().map((summary) => (
            <option key={summary.routeId} value={summary.routeId}>
              {titleOf(summary)}
            </option>
          ))}
        </select>
        <select aria-label="Period" value={weeks.value} onChange={(event) => (weeks.value = Number(event.currentTarget.value))}>
          {PERIODS.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </PageHead>
      {report === undefined ? (
        <Waiting />
      ) : typeof report === "string" ? (
        <Notice kind="error" action={<button onClick={() => setTries(tries + 1)}>Try again</button>}>
          {report}
        </Notice>
      ) : (
        <Report routes={report} single={routeId !== ""} />
      )}
    </>
  );
}

function Report({ routes, single }: { routes: RouteResults[]; single: boolean }) {
  const driven = routes.filter(({ total }) => total?.days);
  const units = [...new Set(driven.map(({ costUnit }) => costUnit))];
  const { shown, pager } = usePage(driven);
  return (
    <>
      {driven.length === 0 && (
        <Empty title="No finished days in this period">
          <p class="muted">Results appear here once a driver has ended a day.</p>
        </Empty>
      )}
      {/* Kilometres and minutes do not add up. */}
      {units.map((unit) => (
        <Totals key={unit} unit={unit} routes={driven.filter(({ costUnit }) => costUnit === unit)} named={units.length > 1} />
      ))}
      {!single && driven.length > 0 && (
        <div class="card scrolls" tabIndex={0}>
          <table class="results">
            <caption>By route</caption>
            <Head first="Route" />
            <tbody>
              {shown.map(
                (route) =>
                  route.total && (
                    <Row key={route.routeId} figures={route.total} unit={route.costUnit}>
                      <a href={href("results", route.routeId)}>
                        <bdi>{titleOf(route)}</bdi>
                      </a>
                    </Row>
                  ),
              )}
            </tbody>
          </table>
          {pager}
        </div>
      )}
      {routes.length > 0 && <Changes routes={routes} />}
      {single && routes.flatMap(({ warnings }) => warnings).map((warning) => <Notice key={warning}>{plain(warning)}</Notice>)}
    </>
  );
}

function followed({ advised, followed }: Figures) {
  return advised > 0 ? percent(Math.floor((100 * followed) / advised) / 100, 0) : "–";
}

function saved({ cost, untilShortCost }: Figures, unit: string) {
  return amount(Number((untilShortCost - cost).toFixed(cost < 100 ? 1 : 0)) || 0, unit);
}

function Totals({ routes, unit, named }: { routes: RouteResults[]; unit: string; named: boolean }) {
  const all = combine(routes.flatMap(({ total }) => total ?? []));
  const weeks = byWeek(routes);
  const best = Math.max(...weeks.map(({ saving }) => saving));
  return (
    <>
      {named && (
        <h2>
          Routes that count{" "}
          {unit ? (
            <>
              in <bdi>{unit}</bdi>
            </>
          ) : (
            "in no named unit"
          )}
        </h2>
      )}
      <dl class="figure-row">
        <Figure
          label="Saving"
          value={percent(all.saving)}
          note={all.tooFewDays ? "Too few days to tell from chance" : `give or take ${percent(2 * all.savingError)}`}
        />
        <Figure label="Saved" value={saved(all, unit)} note={`of ${amount(all.untilShortCost, unit)}`} />
        <Figure label="Cost" value={amount(all.cost, unit)} note={`over ${count(all.days, "vehicle day")}`} />
        <Figure label="Advice followed" value={followed(all)} note={`${amount(all.followed)} of ${count(all.advised, "time")}`} />
      </dl>
      <div class="card scrolls" tabIndex={0}>
        <table class="results">
          <caption>By week</caption>
          <Head first="Week of" />
          <tbody>
            {weeks.toReversed().map((week) => (
              <Row key={week.fromDate} figures={week} unit={unit} best={best}>
                {shortDate(week.fromDate)}
              </Row>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

function Head({ first }: { first: string }) {
  return (
    <thead>
      <tr>
        <th>{first}</th>
        {["Days", "Cost", "Saved", "Saving", "Advice followed"].map((label) => (
          <th key={label} class="figures">
            {label}
          </th>
        ))}
      </tr>
    </thead>
  );
}

function Row({ figures, unit, best, children }: { figures: Figures; unit: string; best?: number; children: ComponentChildren }) {
  const { days, cost, saving, tooFewDays } = figures;
  return (
    <tr>
      <th scope="row">{children}</th>
      <td class="figures">{amount(days)}</td>
      <td class="figures">{amount(cost, unit)}</td>
      <td class="figures">{saved(figures, unit)}</td>
      <td class="figures">
        <span class="with-bar">
          {best === undefined ? tooFewDays && <small>too few days</small> : <Bar parts={{ done: Math.max(saving, 0) }} whole={best} />}
          <span>{percent(saving)}</span>
        </span>
      </td>
      <td class="figures">{followed(figures)}</td>
    </tr>
  );
}
