// Reads what a driver types, and offers round amounts to start from.

import type { Route } from "../gen/restock/v1/route_pb";
import { parseAmount } from "../numbers";
import { type Item, amountOf, amountsOf, compartmentsOf, filled, keyOf } from "../route/vehicle";

export type Typed = Record<string, string | undefined>;
export type Problem = "blank" | "unreadable" | "tooMuch";

/** More than this many vehicle loads at one stop is a slip of the finger. */
const MOST_LOADS = 10;

export function readEntry(route: Route, typed: Typed, locale: string) {
  const values = (item: Item) => parseAmount(locale, typed[keyOf(item)] ?? "");
  const amounts = amountsOf(route, (item) => values(item) ?? 0);

  /** @param mustFit The amounts are a load, and not a customer's wishes. */
  const problemOf = (item: Item, needed: boolean, mustFit: boolean): Problem | undefined => {
    if (!typed[keyOf(item)]?.trim()) return needed ? "blank" : undefined;
    if (values(item) === undefined) return "unreadable";
    const compartment = compartmentsOf(route).find(({ goods, collected }) =>
      [...goods, collected].some((held) => keyOf(held) === keyOf(item)),
    );
    const most = mustFit ? item.capacity * (1 + 1e-9) : item.capacity * MOST_LOADS;
    return (mustFit && compartment ? filled(compartment, amounts) : amountOf(amounts, item)) > most ? "tooMuch" : undefined;
  };
  return { amounts, problemOf };
}

/** Units that are measured, and so come in fractions. Whatever else a route names, such as crates, is counted. */
const MEASURES = /^(|t|to|tons?|tonnes?|tonnen|toneladas?|kg|m3|m³|hl|kl|yd3|yd³)$/i;

/** What one tap on plus or minus changes: a round number near a tenth of the usual amount. */
export function stepFor(route: Route, { capacity }: Item, usual: number | undefined) {
  const size = (usual || capacity / 10) / 10;
  const power = 10 ** Math.floor(Math.log10(size));
  const step = size >= 5 * power ? 5 * power : power;
  const counted = Number.isInteger(capacity) && (capacity > 50 || !MEASURES.test(route.unit));
  return counted ? Math.max(step, 1) : step;
}

/** A mean as someone would say it. */
export function usualToOffer(route: Route, item: Item, usual = 0) {
  return roundTo(Math.min(stepFor(route, item, usual), 1), usual);
}

/** Rounds to a number of steps, without the dust of binary fractions. */
export function roundTo(step: number, value: number) {
  return Math.max(Number((Math.round(value / step) * step).toPrecision(12)), 0);
}
