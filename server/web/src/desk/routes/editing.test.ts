import { type JsonObject, fromJson } from "@bufbuild/protobuf";
import assert from "node:assert/strict";
import { test } from "node:test";
import { type Route, RouteSchema } from "../../gen/restock/v1/route_pb";
import { usualAmount } from "../../route/usual";
import { itemsOf } from "../../route/vehicle";
import { plain } from "../messages";
import { withChosen } from "../today/order";
import { withUsual } from "./amounts";
import { withTrueLegs } from "./legs";
import { merge } from "./merge";

function route(ids: string, more: JsonObject = {}) {
  const customers = [...ids].map((id, i) => ({ id, name: id.toUpperCase(), to_depot: 10, to_next: i < ids.length - 1 ? i + 1 : null }));
  return fromJson(RouteSchema, { capacity: 20, customers, ...more });
}

const only = (from: Route, ids: string): Route => ({
  ...from,
  customers: [...ids].flatMap((id) => from.customers.filter((stop) => stop.id === id)),
});
const renamed = (from: Route, id: string, name: string): Route => ({
  ...from,
  customers: from.customers.map((stop) => (stop.id === id ? { ...stop, name } : stop)),
});
const names = ({ customers }: Route) => customers.map(({ name }) => name).join("");

test("a new usual amount is the mean of every kind of distribution", () => {
  const laws: JsonObject[] = [
    { fixed: 4 },
    { table: { values: [1, 2, 6], weights: [1, 2, 1] } },
    { table: { values: [1.5, 2] } },
    { uniform: { low: 1, high: 5 } },
    { normal: { mean: 4, sd: 1 } },
    { lognormal: { mean: 4, sd: 1 }, zero_probability: 0.2 },
    { gamma: { shape: 8, rate: 2 } },
    { gamma: { mean: 4, sd: 1 } },
    { poisson: { mean: 4 } },
    { binomial: { trials: 5, probability: 0.9 } },
    { negative_binomial: { mean: 4, sd: 3 } },
  ];
  const stops = [...laws.map((delivery) => ({ delivery })), {}, { joint: [{ delivery: 1, pickup: 2 }, { delivery: 3 }] }] as JsonObject[];
  const all = route("", { customers: stops });
  const [delivery] = itemsOf(all);
  for (const [i, stop] of all.customers.entries()) {
    for (const wanted of [1.3, 7]) {
      assert.ok(Math.abs((usualAmount(withUsual(all, stop, delivery, wanted), delivery) ?? 0) - wanted) < 1e-6, JSON.stringify(stops[i]));
    }
  }
  const counted = withUsual(all, all.customers[1], delivery, 4).delivery?.kind;
  assert.ok(counted?.case === "table" && counted.value.values.every(Number.isInteger));
});

test("without positions, a new leg follows the old order", () => {
  const original = route("abcd");
  const legs = (ids: string) => withTrueLegs(only(original, ids), original).customers.map(({ toNext }) => toNext);
  assert.deepEqual(legs("acd"), [3, 3, undefined]);
  assert.deepEqual(legs("acb"), [3, 2, undefined]);
  assert.equal(withTrueLegs(only(original, "acd"), original).legs, undefined);
});

test("a removed stop leaves the matrix", () => {
  const original = route("ab", { legs: { places: ["a", "depot", "b"], costs: [0, 1, 2, 3, 0, 4, 5, 6, 0] } });
  const { places, costs } = withTrueLegs(only(original, "b"), original).legs ?? {};
  assert.deepEqual(
    [places, costs],
    [
      ["depot", "b"],
      [0, 4, 6, 0],
    ],
  );
});

test("two edits are joined, and clashes are named", () => {
  const all = route("abcdx");
  const base = only(all, "abcd");
  const joined = merge(base, renamed(only(all, "axbcd"), "a", "1"), { ...only(all, "abdc"), capacity: 9 });
  assert.deepEqual([names(joined.route), joined.route.capacity, joined.clashes], ["1XBDC", 9, []]);

  const removedByThem = merge(base, renamed(base, "b", "2"), only(all, "acd"));
  assert.deepEqual([names(removedByThem.route), removedByThem.clashes], ["A2CD", ["B"]]);
  assert.equal(names(merge(base, only(all, "abd"), only(all, "bcd")).route), "BD");
  assert.deepEqual(merge(base, only(all, "bacd"), only(all, "abdc")).clashes, ["the order of stops"]);
});

test("choosing stops keeps a driver's order", () => {
  assert.deepEqual(withChosen([..."dba"], [..."abcde"], new Set("bcde")), [..."debc"]);
});

test("a message loses the model's words, and a name keeps its own", () => {
  assert.equal(
    plain('customers[1].delivery: the law of "law courts" is empty', route("ab")),
    'Stop 2 (B), delivery: the usual amount of "law courts" is empty.',
  );
});
