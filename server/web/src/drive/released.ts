// The first release's page kept a day in localStorage, and recorded nothing. A driver who
// gets this app in the middle of such a day goes on from the same stop, with the same load.

import { type JsonValue, fromJson } from "@bufbuild/protobuf";
import { type Draft, stamp } from "../day/log";
import { DecisionSchema, StepKind } from "../gen/restock/v1/policy_service_pb";
import { keep, recall } from "../preferences";
import { DEPOT } from "../route/places";
import type { Plan } from "./plan";
import type { DayKey, Shelf } from "./shelf";

interface ReleasedDay {
  format: number;
  routeId: string;
  answers: { decision: JsonValue; entry: { collected: string } }[];
}

export function releasedDay() {
  const day = recall("day") as ReleasedDay | null;
  return day?.format === 1 ? day : undefined;
}

export async function adoptReleasedDay(key: DayKey, whole: Plan, shelf: Shelf) {
  const old = releasedDay();
  const answer = old?.answers.at(-1);
  if (old?.routeId !== key.routeId || !answer) return;
  const advice = fromJson(DecisionSchema, answer.decision);
  const next = whole.stops.indexOf(advice.nextCustomer);
  if (next >= 0) {
    // That page knew the load only as far as the advice needed it.
    const [first] = advice.steps;
    const onTheWay = first.kind === StepKind.VISIT;
    const typed = Number(answer.entry.collected.replace(",", ".").replace(/\s/g, "")) || 0;
    const onBoard = { delivery: onTheWay ? first.goodsOnDeparture : 0, pickup: onTheWay ? typed : first.unload };
    const drafts: Draft[] = [
      { kind: { case: "chosen", value: { routeRevision: whole.saved.revision, stops: whole.stops.slice(next) } } },
      { kind: { case: "siteVisit", value: { site: DEPOT, onBoard } }, advice },
    ];
    await shelf.put(stamp(drafts, shelf.source, [], Date.now()).map((event) => ({ ...key, event, sent: false })));
  }
  keep("day", "");
  keep("plan", "");
}
