// The steps of a piece of advice, in terms of amounts.

import { create } from "@bufbuild/protobuf";
import { type Decision, type Step, StepKind, StepSchema } from "../gen/restock/v1/policy_service_pb";
import { type Amounts, AmountsSchema, type Route, type Site } from "../gen/restock/v1/route_pb";
import { DEPOT } from "../route/places";
import { amountOf, amountsOf, total } from "../route/vehicle";

/** What changes hands on a return. */
export function handedOver(step: Step) {
  return create(AmountsSchema, { delivery: step.deliver, pickup: step.collect, deliveries: step.deliveries, pickups: step.pickups });
}

/** The goods to leave a step's place with, and the collected material to unload there. */
export function loadsOf(step: Step) {
  return create(AmountsSchema, { delivery: step.goodsOnDeparture, pickup: step.unload, deliveries: step.loads, pickups: step.unloads });
}

/** What is on board after a site visit that goes as advised. A site that takes material takes all of it. */
export function leavingWith(route: Route, step: Step, onBoard: Amounts | undefined) {
  const does = route.sites.find(({ id }) => id === step.place)?.does;
  return amountsOf(route, (item) => {
    if (item.flow === "pickup") return does === "load" ? amountOf(onBoard, item) : 0;
    return amountOf(does === "unload" ? onBoard : loadsOf(step), item);
  });
}

/** A visit to a site that leaves with the wished goods, if the site has any to give. */
export function siteStep(route: Route, site: Site, wished: Amounts | undefined, onBoard: Amounts | undefined) {
  const amounts = amountsOf(route, (item) => {
    if (item.flow === "pickup") return site.does === "load" ? 0 : amountOf(onBoard, item);
    return amountOf(site.does === "unload" ? onBoard : wished, item);
  });
  return create(StepSchema, {
    kind: StepKind.RELOAD,
    place: site.id,
    goodsOnDeparture: total(amounts, "delivery"),
    loads: amounts.deliveries,
    unload: total(amounts, "pickup"),
    unloads: amounts.pickups,
  });
}

/** The customer that the advice goes back to, if any. */
export function returnsTo(advice: Decision | undefined) {
  return advice?.steps.find(({ kind }) => kind === StepKind.RETURN)?.place;
}

export function withoutFirstStep(advice: Decision): Decision {
  return { ...advice, steps: advice.steps.slice(1) };
}

/** The same advice, but ending at another customer, or at the depot if there is none. */
export function leadingTo(advice: Decision, next: string | undefined): Decision {
  if (advice.nextCustomer === (next ?? DEPOT) && advice.steps.length > 0) return advice;
  const before = advice.steps.filter(({ kind }) => kind === StepKind.RELOAD || kind === StepKind.RETURN);
  // Site visits on the way to a customer, or on the way home, are of no use for the other.
  const kept =
    advice.final === (next === undefined) ? before : before.slice(0, before.findLastIndex(({ kind }) => kind === StepKind.RETURN) + 1);
  const last = create(StepSchema, { kind: next === undefined ? StepKind.END : StepKind.VISIT, place: next ?? DEPOT });
  return { ...advice, steps: [...kept, last], nextCustomer: last.place, final: next === undefined };
}
