// Figures as the desk shows them. Its words are English, and its numbers follow the browser.

import type { Amounts, Route } from "../gen/restock/v1/route_pb";
import { formatAmount, formatDate, formatTyped, parseAmount } from "../numbers";
import { type Place, DEPOT } from "../route/places";
import { type Item, compartmentsOf, sum, total } from "../route/vehicle";

const locale = navigator.language.split("@")[0];

export const amount = (value: number, unit = "") => formatAmount(locale, value, unit);
export const typed = (value: number | undefined) => (value === undefined ? "" : formatTyped(locale, value));
export const parse = (text: string) => parseAmount(locale, text);
export const shortDate = (date: string) => formatDate("en-GB", date, { day: "numeric", month: "short" });
export const longDate = (date: string) => formatDate("en-GB", date, { day: "numeric", month: "long", year: "numeric" });

export function percent(share: number, digits = 1) {
  const text = (100 * share).toLocaleString(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${/[1-9]/.test(text) ? text.replace("-", "−") : text.replace("-", "")}\u00a0%`;
}

export function count(number: number, one: string, many = `${one}s`) {
  return `${amount(number)} ${number === 1 ? one : many}`;
}

export function nameOf({ id, name }: Place) {
  return name || (id === DEPOT ? "Depot" : /^\d+$/.test(id) ? `Stop ${id}` : id);
}

export function itemLabel({ flow, name }: Item) {
  return `${flow === "delivery" ? "Delivery" : "Pickup"}${name && ` of ${name}`}`;
}

export function describeAmounts(route: Pick<Route, "unit">, amounts: Amounts | undefined, [delivered, collected]: [string, string]) {
  const [goods, material] = [total(amounts, "delivery"), total(amounts, "pickup")];
  return [goods > 0 && `${amount(goods, route.unit)} ${delivered}`, material > 0 && `${amount(material, route.unit)} ${collected}`]
    .filter(Boolean)
    .join(" · ");
}

export function ago(milliseconds: number) {
  const minutes = Math.floor(milliseconds / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 120) return `${minutes} min ago`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h ago` : `${Math.floor(minutes / 1440)} days ago`;
}

export function roughly(value: number | undefined) {
  return value ? amount(Number(value.toPrecision(3))) : "–";
}

export function capacityOf(route: Route) {
  return amount(sum(compartmentsOf(route).map(({ capacity }) => capacity)), route.unit);
}
