// Changes a stop's usual amount.

import { clone, create } from "@bufbuild/protobuf";
import { type Customer, type Law, type Route, CustomerSchema, LawSchema } from "../../gen/restock/v1/route_pb";
import { lawOf, usualAmount } from "../../route/usual";
import { type Item, PLURAL } from "../../route/vehicle";

/** The spread of a new stop's amounts, as a share of their mean. */
const SPREAD = 0.3;

/** A stop whose usual amount is another. Its amounts vary as much as before, for their size. */
export function withUsual(route: Route, customer: Customer, item: Item, wanted: number): Customer {
  const changed = clone(CustomerSchema, customer);
  const old = usualAmount(customer, item);
  const before = lawOf(customer, item);
  if (changed.joint.length > 0) {
    for (const outcome of changed.joint) outcome[item.flow] = old ? (outcome[item.flow] * wanted) / old : wanted;
    return changed;
  }
  const law = wanted === 0 ? undefined : before && old ? scaled(before, wanted / old) : likeOthers(route, item, wanted);
  if (item.name === "") changed[item.flow] = law;
  else if (law) changed[PLURAL[item.flow]][item.name] = law;
  else delete changed[PLURAL[item.flow]][item.name];
  if (!law) changed.correlation = 0;
  return changed;
}

function isCounted({ kind }: Law) {
  if (kind.case === "table") return kind.value.values.every(Number.isInteger);
  return kind.case === "poisson" || kind.case === "binomial" || kind.case === "negativeBinomial";
}

function likeOthers(route: Route, item: Item, mean: number) {
  const others = route.customers.flatMap((customer) => lawOf(customer, item) ?? []);
  const counted = others.some(isCounted) && mean < 100;
  return create(LawSchema, {
    kind: counted ? { case: "poisson", value: { mean } } : { case: "gamma", value: { mean, sd: SPREAD * mean } },
  });
}

function scaled(old: Law, factor: number): Law {
  const law = clone(LawSchema, old);
  const { kind } = law;
  const times = (value?: number) => value && Number((value * factor).toPrecision(8));
  law.max &&= Math.ceil(law.max * Math.max(factor, 1));
  switch (kind.case) {
    case "fixed":
      kind.value = times(kind.value) ?? 0;
      break;
    case "table":
      if (isCounted(old))
        law.kind = {
          case: "table",
          value: {
            ...kind.value,
            ...wholeTable(
              kind.value.values.map((value) => value * factor),
              kind.value.weights,
            ),
          },
        };
      else kind.value.values = kind.value.values.map((value) => times(value) ?? 0);
      break;
    case "uniform":
      [kind.value.low, kind.value.high] = [times(kind.value.low), times(kind.value.high)];
      break;
    case "binomial": {
      const mean = (kind.value.trials ?? 0) * (kind.value.probability ?? 0) * factor;
      kind.value.trials = Math.ceil((kind.value.trials ?? 0) * factor);
      kind.value.probability = mean / kind.value.trials;
      break;
    }
    case "poisson":
      kind.value.mean = times(kind.value.mean);
      break;
    case "negativeBinomial":
      // Its variance must stay above its mean.
      [kind.value.mean, kind.value.sd] = [times(kind.value.mean), kind.value.sd && kind.value.sd * Math.sqrt(factor)];
      break;
    case "gamma":
    case "normal":
    case "lognormal":
      [kind.value.mean, kind.value.sd] = [times(kind.value.mean), times(kind.value.sd)];
      if (kind.case === "gamma") kind.value.rate &&= kind.value.rate / factor;
  }
  return law;
}

/** Shares each amount's weight between the whole numbers around it, which keeps the mean. */
function wholeTable(values: number[], weights: number[]) {
  const table = new Map<number, number>();
  values.forEach((value, i) => {
    const below = Math.floor(value + 1e-9);
    const above = Math.max(value - below, 0);
    for (const [whole, share] of [
      [below, 1 - above],
      [below + 1, above],
    ]) {
      if (share > 1e-9) table.set(whole, (table.get(whole) ?? 0) + share * (weights.at(i) ?? 1));
    }
  });
  return { values: [...table.keys()], weights: [...table.values()] };
}
