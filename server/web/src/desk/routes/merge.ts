// Joins two people's edits of one route.

import { type JsonObject, type JsonValue, fromJson, toJson } from "@bufbuild/protobuf";
import { type Route, RouteSchema } from "../../gen/restock/v1/route_pb";

/**
 * Takes from each side what it changed, field by field and stop by stop. Where both changed
 * the same thing differently, mine is taken and the thing is named among the clashes.
 */
export function merge(base: Route, mine: Route, theirs: Route) {
  const clashes = new Set<string>();
  function pick<T>(what: string, [was, my, their]: T[]) {
    const same = (a: T, b: T) => JSON.stringify(a) === JSON.stringify(b);
    if (same(was, my)) return their;
    if (!same(was, their) && !same(my, their)) clashes.add(what);
    return my;
  }
  function pickFields(name: (field: string) => string, objects: JsonObject[]): JsonObject {
    const fields = [...new Set(objects.flatMap(Object.keys))];
    const picked = fields.map(
      (field) =>
        [
          field,
          pick<JsonValue | undefined>(
            name(field),
            objects.map((object) => object[field]),
          ),
        ] as const,
    );
    return Object.fromEntries(picked.filter((entry): entry is [string, JsonValue] => entry[1] !== undefined));
  }

  const sides = [base, mine, theirs];
  const json = sides.map((route) => toJson(RouteSchema, route) as JsonObject);
  const stops = json.map(({ customers }) => new Map((customers as JsonObject[] | undefined)?.map((stop) => [stop.id as string, stop])));
  const orders = stops.map((byId) => [...byId.keys()]);
  const inAll = (id: string) => stops.every((byId) => byId.has(id));

  // The stops that all three have are ordered first. Each of the others follows the stop before it on its own side.
  const order = pick(
    "the order of stops",
    orders.map((ids) => ids.filter(inAll)),
  );
  for (const ids of orders.slice(1)) {
    ids.forEach((id, i) => order.includes(id) || order.splice(order.indexOf(ids[i - 1]) + 1, 0, id));
  }
  const customers = order.flatMap((id) => {
    const versions = stops.map((byId) => byId.get(id));
    const name = sides.map(({ customers }) => customers.find((stop) => stop.id === id)?.name).find(Boolean) ?? `stop ${id}`;
    return (inAll(id) ? pickFields(() => name, versions as JsonObject[]) : pick(name, versions)) ?? [];
  });

  const words = (field: string) => `the ${field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}`;
  const rest = pickFields(
    words,
    json.map((route) => ({ ...route, customers: [] })),
  );
  return { route: fromJson(RouteSchema, { ...rest, customers }), clashes: [...clashes] };
}
