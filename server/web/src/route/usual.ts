// A stop's usual amounts: the means of its distributions.

import { type Customer, type Law, type Route } from "../gen/restock/v1/route_pb";
import { type Item, PLURAL, itemsOf, own, sum } from "./vehicle";

export function lawOf(customer: Customer, { flow, name }: Item) {
  return name === "" ? customer[flow] : own(customer[PLURAL[flow]], name);
}

/** Undefined if the stop never has that item. */
export function usualAmount(customer: Customer, item: Item) {
  if (customer.joint.length > 0) {
    return weightedMean(
      customer.joint.map((outcome) => outcome[item.flow]),
      customer.joint.map(({ weight }) => weight ?? 1),
    );
  }
  const law = lawOf(customer, item);
  return law && meanOf(law) * (1 - law.zeroProbability);
}

/** The items that some stop of the route has. */
export function itemsInUse(route: Route) {
  const used = itemsOf(route).filter((item) => route.customers.some((customer) => usualAmount(customer, item)));
  return used.length > 0 ? used : itemsOf(route);
}

function meanOf({ kind }: Law): number {
  switch (kind.case) {
    case undefined:
      return 0;
    case "fixed":
      return kind.value;
    case "table":
      return weightedMean(
        kind.value.values,
        kind.value.values.map((_, i) => kind.value.weights.at(i) ?? 1),
      );
    case "uniform":
      return ((kind.value.low ?? 0) + (kind.value.high ?? 0)) / 2;
    case "gamma":
      return kind.value.mean ?? (kind.value.shape ?? 0) / (kind.value.rate ?? 1);
    case "binomial":
      return (kind.value.trials ?? 0) * (kind.value.probability ?? 0);
    default:
      return kind.value.mean ?? 0;
  }
}

function weightedMean(values: number[], weights: number[]) {
  return sum(values.map((value, i) => value * weights[i])) / sum(weights);
}
