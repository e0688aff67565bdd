// Orders the stops, and shares them among vehicles.

import { useSignal } from "@preact/signals";
import { Sparkles } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { RoundsPlan } from "../../gen/restock/v1/planner_service_pb";
import type { Route } from "../../gen/restock/v1/route_pb";
import { Field, Form } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { api } from "../fleet";
import { amount, count, parse, percent } from "../format";
import { MapView } from "../map/MapView";
import { colourOf } from "../map/draw";
import { plain } from "../messages";
import { useTask } from "../parts";
import { Turn } from "./Turn";
import { amend, job, turn } from "./job";

/** Minutes in one unit of cost, where costs are times. */
const MINUTES: Record<string, number | undefined> = { s: 1 / 60, sec: 1 / 60, seconds: 1 / 60, min: 1, minutes: 1, h: 60, hours: 60 };

export function roundsOf(): Route[] {
  return job.value.plan?.rounds.flatMap(({ route }) => route ?? []) ?? job.value.routes;
}

export function Rounds() {
  const { routes, plan } = job.value;
  const [{ unit, costUnit }] = routes;
  const task = useTask();
  const done = useSignal(0);
  const call = useRef<AbortController>(undefined);
  const texts = useSignal({
    vehicles: String(routes.length),
    maxLoad: "",
    hours: "",
    stopMinutes: "5",
    siteMinutes: "15",
    speed: "30",
    seconds: "3",
  });
  const value = (name: keyof typeof texts.value) => parse(texts.value[name]);
  const wrong = (name: keyof typeof texts.value) => {
    if (name === "vehicles") return !(Number.isInteger(value(name)) && value(name)) && "Enter a whole number.";
    return texts.value[name].trim() !== "" && value(name) === undefined && "Enter a number.";
  };
  const field = (name: keyof typeof texts.value, label: string, more: Partial<Parameters<typeof Field>[0]> = {}) => (
    <Field
      numeric
      name={name}
      label={label}
      value={texts.value[name]}
      problem={wrong(name)}
      onChange={(text) => (texts.value = { ...texts.value, [name]: text })}
      {...more}
    />
  );
  useEffect(() => () => call.current?.abort(), []);

  const search = async () => {
    const { signal } = (call.current = new AbortController());
    const hours = value("hours");
    const timePerCost = MINUTES[costUnit] ?? 60 / (value("speed") || 30) / (costUnit === "m" ? 1000 : 1);
    const shift = hours ? { length: 60 * hours, stopTime: value("stopMinutes"), siteTime: value("siteMinutes"), timePerCost } : undefined;
    done.value = 0;
    try {
      for await (const { update } of api.planner.planRounds(
        { routes, vehicles: value("vehicles"), maxLoad: value("maxLoad"), shift, seconds: value("seconds") },
        { signal },
      )) {
        if (update.case === "progress") done.value = update.value.shareDone;
        if (update.case === "plan") amend({ plan: update.value });
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  };
  const submit = () => (Object.keys(texts.value) as (keyof typeof texts.value)[]).some(wrong) || task.run(search, routes[0]);

  return (
    <>
      <div class="beside-map">
        <div class="stack">
          <Form class="card settings stack" onSubmit={submit}>
            <div class="columns pairs">
              {field("vehicles", "Vehicles, at most")}
              {field("maxLoad", `Load a round${unit && ` (${unit})`}`, { placeholder: "No limit" })}
              {field("hours", "Shift (hours)", { placeholder: "No limit" })}
              {field("seconds", "Search for", {
                options: [
                  ["3", "3 seconds"],
                  ["10", "10 seconds"],
                  ["30", "30 seconds"],
                ],
              })}
              {texts.value.hours.trim() !== "" && (
                <>
                  {field("stopMinutes", "Minutes at a stop")}
                  {field("siteMinutes", "Minutes to reload")}
                  {!MINUTES[costUnit] && field("speed", `Speed (${costUnit === "m" ? "km" : costUnit || "cost"} an hour)`)}
                </>
              )}
            </div>
            {routes.length > 1 && (
              <small>
                Stops may move between your {routes.length} routes. If those are different days, keep your own order, and improve each one
                after publishing.
              </small>
            )}
            {task.busy ? (
              <div class="row unbroken">
                <progress aria-label="Planning" value={done.value} />
                <button type="button" onClick={() => call.current?.abort()}>
                  Cancel
                </button>
              </div>
            ) : (
              <button key="plan" class={plan ? "" : "primary"}>
                <Sparkles />
                {plan ? "Plan again" : "Plan the rounds"}
              </button>
            )}
          </Form>
          {task.problem}
          {plan && <Planned plan={plan} costUnit={costUnit} />}
        </div>
        <MapView rounds={roundsOf().map((route, i) => ({ route, colour: colourOf(i) }))} />
      </div>
      <Turn busy={task.busy}>
        {plan && <button onClick={() => amend({ plan: undefined })}>Go back to my own order</button>}
        <button class={plan ? "primary" : ""} disabled={task.busy} onClick={() => turn(1)}>
          {plan ? "Use this plan" : "Keep my own order"}
        </button>
      </Turn>
    </>
  );
}

function Planned({ plan: { rounds, expectedCost, givenCost, givenBreaks, warnings }, costUnit }: { plan: RoundsPlan; costUnit: string }) {
  const saving = 1 - expectedCost / givenCost;
  return (
    <>
      <Notice kind={saving > 0 ? "good" : "info"}>
        A day usually costs <strong>{amount(expectedCost, costUnit)}</strong> with this plan, and {amount(givenCost, costUnit)} in your own
        order.
        {saving > 5e-4 && (
          <>
            {" "}
            That is <strong>{percent(saving)}</strong> less.
          </>
        )}
        {givenBreaks && " Your own order does not meet the limits."}
      </Notice>
      <ul class="card legend">
        {rounds.map(({ route, expectedCost, duration }, i) => (
          <li key={i}>
            <span class="pin" style={{ background: colourOf(i) }}>
              {i + 1}
            </span>
            <span>{count(route?.customers.length ?? 0, "stop")}</span>
            <small>
              {amount(expectedCost, costUnit)}
              {duration > 0 && ` · within ${amount(Number((duration / 60).toFixed(1)), "h")}`}
            </small>
          </li>
        ))}
      </ul>
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {plain(warning)}
        </Notice>
      ))}
    </>
  );
}
