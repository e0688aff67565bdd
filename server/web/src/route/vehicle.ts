// A vehicle's compartments, and sums of what it carries. A route with a plain capacity
// is the case of one compartment and one product, both named "".

import { create } from "@bufbuild/protobuf";
import { type Amounts, AmountsSchema, type Route } from "../gen/restock/v1/route_pb";

/** One thing that changes hands: a product that is delivered, or what a compartment collects. */
export interface Item {
  flow: "delivery" | "pickup";
  name: string;
  /** Of its compartment. */
  capacity: number;
}

export interface Compartment {
  id: string;
  capacity: number;
  goods: Item[];
  collected: Item;
}

export const PLURAL = { delivery: "deliveries", pickup: "pickups" } as const;

/** Less than this share of the capacity is rounding, not an amount. */
const TRACE = 1e-6;

export function compartmentsOf(route: Route): Compartment[] {
  const given = route.compartments.length > 0 ? route.compartments : [{ id: "", capacity: route.capacity, products: [] }];
  return given.map(({ id, capacity, products }) => ({
    id,
    capacity,
    goods: (products.length > 0 ? products : [id]).map((name) => ({ flow: "delivery", name, capacity })),
    collected: { flow: "pickup", name: id, capacity },
  }));
}

/** Deliveries come first, as they do at a stop. */
export function itemsOf(route: Route) {
  const compartments = compartmentsOf(route);
  return [...compartments.flatMap(({ goods }) => goods), ...compartments.map(({ collected }) => collected)];
}

export function keyOf({ flow, name }: Item) {
  return `${flow}:${name}`;
}

/** Looks a user's name up in a map, where it must not find "constructor". */
export function own<T>(map: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(map, name) ? map[name] : undefined;
}

export function amountOf(amounts: Amounts | undefined, { flow, name }: Item) {
  if (!amounts) return 0;
  return name === "" ? amounts[flow] : (own(amounts[PLURAL[flow]], name) ?? 0);
}

export function amountsOf(route: Route, amount: (item: Item) => number): Amounts {
  const amounts = create(AmountsSchema);
  for (const item of itemsOf(route)) {
    const exact = amount(item);
    const value = exact > TRACE * item.capacity ? Number(exact.toPrecision(12)) : 0;
    if (item.name === "") amounts[item.flow] = value;
    else if (value > 0) amounts[PLURAL[item.flow]][item.name] = value;
  }
  return amounts;
}

export function sum(values: number[]) {
  return values.reduce((total, value) => total + value, 0);
}

export function total(amounts: Amounts | undefined, flow: Item["flow"]) {
  return amounts ? sum(Object.values(amounts[PLURAL[flow]])) || amounts[flow] : 0;
}

export function isNothing(amounts: Amounts | undefined) {
  return total(amounts, "delivery") + total(amounts, "pickup") === 0;
}

/** What one has beyond the other, item by item. */
export function excess(route: Route, one: Amounts | undefined, other: Amounts | undefined) {
  return amountsOf(route, (item) => amountOf(one, item) - amountOf(other, item));
}

export function isSame(route: Route, one: Amounts | undefined, other: Amounts | undefined) {
  return isNothing(excess(route, one, other)) && isNothing(excess(route, other, one));
}

export function filled({ goods, collected }: Compartment, onBoard: Amounts | undefined) {
  return sum([...goods, collected].map((item) => amountOf(onBoard, item)));
}

/** The part of what a customer wants that can change hands now. Delivering first makes room. */
export function possible(route: Route, onBoard: Amounts | undefined, wanted: Amounts) {
  const delivered = (item: Item) => Math.min(amountOf(onBoard, item), amountOf(wanted, item));
  const room = new Map(
    compartmentsOf(route).map((compartment) => [
      compartment.id,
      compartment.capacity - filled(compartment, onBoard) + sum(compartment.goods.map(delivered)),
    ]),
  );
  return amountsOf(route, (item) =>
    item.flow === "delivery" ? delivered(item) : Math.min(room.get(item.name) ?? 0, amountOf(wanted, item)),
  );
}
