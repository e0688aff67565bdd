// Keeps a route's costs of driving true when its stops are moved, reordered or removed.

import { create } from "@bufbuild/protobuf";
import { type Customer, type Route, LegsSchema } from "../../gen/restock/v1/route_pb";
import { DEPOT, formatLocation } from "../../route/places";
import { sum } from "../../route/vehicle";

/** Drops the costs that an edit has made untrue. The server estimates what a route with a matrix leaves out. */
export function withTrueLegs(edited: Route, original: Route): Route {
  const places = new Map(original.customers.map(({ id }, i) => [id, i]));
  const was = (customer: Customer): Customer | undefined => original.customers[places.get(customer.id) ?? -1];
  const moved = (customer?: Customer) =>
    Boolean(customer && was(customer)?.location && formatLocation(was(customer)?.location) !== formatLocation(customer.location));

  /** With neither a matrix nor positions, the way along the old order is all that is known. */
  const alongOldOrder = (from: Customer, to: Customer) => {
    const ends = [from, to].flatMap(({ id }) => places.get(id) ?? []);
    if (original.legs || (from.location && to.location) || ends.length < 2) return undefined;
    const along = sum(original.customers.slice(Math.min(...ends), Math.max(...ends)).map(({ toNext = 0 }) => toNext));
    return Math.min(along, (from.toDepot ?? Infinity) + (to.fromDepot ?? to.toDepot ?? Infinity));
  };

  const customers = edited.customers.map((customer, i) => {
    const next = edited.customers.at(i + 1);
    const place = places.get(customer.id);
    const sameWay = place !== undefined && original.customers.at(place + 1)?.id === next?.id && !moved(customer) && !moved(next);
    return {
      ...customer,
      ...(!sameWay && { toNext: next && alongOldOrder(customer, next), detour: undefined }),
      ...(moved(customer) && { toDepot: undefined, fromDepot: undefined, roundTrip: undefined }),
    };
  });

  const complete = customers.every(
    ({ toDepot, toNext }, i) => toDepot !== undefined && (toNext !== undefined || i === customers.length - 1),
  );
  if (complete && !edited.legs) return { ...edited, customers };
  const stays = new Set(customers.filter((customer) => !moved(customer)).map(({ id }) => id));
  const { places: ids, costs } = edited.legs ?? { places: [DEPOT], costs: [0] };
  const rows = ids.flatMap((id, row) => (!places.has(id) || stays.has(id) ? [row] : []));
  const legs = create(LegsSchema, {
    places: rows.map((row) => ids[row]),
    costs: rows.flatMap((row) => rows.map((column) => costs[row * ids.length + column])),
  });
  return { ...edited, customers, legs };
}
