// What the past visits would have cost, each day driven on what was known before it.

import { useEffect, useState } from "preact/hooks";
import { type ImportReport, type RouteBacktest, RemarkLevel } from "../../gen/restock/v1/import_service_pb";
import { Bar } from "../../ui/Bar";
import { Notice } from "../../ui/Notice";
import { api } from "../fleet";
import { amount, count, longDate, percent } from "../format";
import { explain } from "../messages";
import { Waiting } from "../parts";
import { Remarks } from "./Preview";
import { Turn } from "./Turn";
import { amend, job, turn } from "./job";
import { importOptions } from "./options";

export function Saving() {
  const { routes, history, answers, backtests } = job.value;
  const [problem, setProblem] = useState<ImportReport | string>();
  useEffect(() => {
    if (backtests) return;
    const call = new AbortController();
    api.imports.backtest({ routes, history, options: importOptions(answers) }, { signal: call.signal }).then(
      ({ report, routes }) =>
        report?.remarks.some(({ level }) => level === RemarkLevel.ERROR) ? setProblem(report) : amend({ backtests: routes }),
      (error: unknown) => setProblem(explain(error)),
    );
    return () => call.abort();
  }, []);
  return (
    <>
      {backtests?.map((backtest) => (
        <Backtest
          key={backtest.routeId}
          backtest={backtest}
          title={routes.find(({ id }) => id === backtest.routeId)?.name || backtest.routeId}
        />
      ))}
      {typeof problem === "string" ? <Notice kind="error">{problem}</Notice> : problem && <Remarks report={problem} />}
      {!backtests && !problem && <Waiting>Driving your past days again…</Waiting>}
      <Turn>
        <button class={backtests ? "primary" : ""} onClick={() => turn(1)}>
          {backtests ? "Next" : "Skip this"}
        </button>
      </Turn>
    </>
  );
}

function Backtest({ backtest, title }: { backtest: RouteBacktest; title: string }) {
  const { days, fromDate, toDate, costUnit, untilShort, bestBuffer, restock, hindsight } = backtest;
  if (!untilShort || !restock || days === 0)
    return (
      <Notice>
        <bdi>{title}</bdi> has too few past days to tell.
      </Notice>
    );
  const ways = [
    ["Going back only when short", untilShort],
    ["Going back at a fixed reserve", bestBuffer],
    ["Following restock", restock],
    ["Knowing every amount in advance", hindsight],
  ] as const;
  const margin = 2 * restock.savingError;
  const dated = !Number.isNaN(Date.parse(fromDate));
  return (
    <section class="card saving">
      <div class="stack">
        <h2>
          <bdi>{title}</bdi>
        </h2>
        <p class="headline">
          <strong class={restock.saving > margin ? "good" : ""}>{percent(Math.abs(restock.saving))}</strong>
          {restock.saving < 0 ? "more" : "saved"}, or {amount(Number(Math.abs(untilShort.cost - restock.cost).toPrecision(3)), costUnit)} a
          day
        </p>
        <p class="muted">
          Give or take {percent(margin)}
          {Math.abs(restock.saving) <= margin && ", so it could be chance"}. From {count(days, "day")}
          {dated && ` between ${longDate(fromDate)} and ${longDate(toDate)}`}, each driven knowing only the days before it.
        </p>
      </div>
      <table>
        <thead>
          <tr>
            <th>Way of driving</th>
            <th class="figures">Cost of a day</th>
            <th class="figures">Saving</th>
          </tr>
        </thead>
        <tbody>
          {ways.map(
            ([label, way]) =>
              way && (
                <tr key={label} class={way === restock ? "open" : ""}>
                  <th scope="row">{label}</th>
                  <td class="figures">{amount(way.cost, costUnit)}</td>
                  <td class="figures">
                    {way !== untilShort && (
                      <span class="with-bar">
                        <Bar
                          parts={{ [way === restock ? "done" : "rest"]: Math.max(way.saving, 0) }}
                          whole={Math.max(hindsight?.saving ?? 0, restock.saving)}
                        />
                        <span>{percent(way.saving)}</span>
                      </span>
                    )}
                  </td>
                </tr>
              ),
          )}
        </tbody>
      </table>
    </section>
  );
}
