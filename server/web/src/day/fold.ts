// What a day's events add up to.

import { clone, create } from "@bufbuild/protobuf";
import {
  type Day,
  DaySchema,
  DayState,
  type Event,
  type StopPlaced,
  type StopSkipped,
  type StopsChosen,
} from "../gen/restock/v1/day_service_pb";
import { type Amounts, AmountsSchema, type Customer } from "../gen/restock/v1/route_pb";
import { DEPOT } from "../route/places";
import { own } from "../route/vehicle";
import { effective, idOf } from "./log";

export function fold(events: Event[]): Day {
  const tally = new Tally(create(DaySchema, { state: DayState.PLANNED, eventCount: new Set(events.map(idOf)).size }));
  for (const event of effective(events)) tally.apply(event);
  const { day } = tally;
  return day.state === DayState.ENDED ? { ...day, at: DEPOT, onBoard: undefined, advice: undefined } : day;
}

class Tally {
  #chosen = false;
  readonly #visited = new Set<string>();

  constructor(readonly day: Day) {}

  apply({ kind, advice }: Event) {
    switch (kind.case) {
      case "chosen":
        this.#choose(kind.value);
        break;
      case "placed":
        this.#place(kind.value);
        break;
      case "skipped":
        this.#skip(kind.value);
        break;
      case "siteVisit":
        this.#arrive(kind.value.site);
        this.day.onBoard = kind.value.onBoard ?? create(AmountsSchema);
        break;
      case "visit":
        this.#serve(kind.value.customer, kind.value.handedOver ?? kind.value.wanted);
        this.day.visits.push(kind.value);
        break;
      case "returnVisit":
        this.#serve(kind.value.customer, kind.value.handedOver);
        break;
      case "ended":
        this.day.state = DayState.ENDED;
    }
    // A new visit outdates the advice. A site visit or a return is one of its steps.
    if (advice || kind.case === "visit") this.day.advice = advice;
  }

  #choose({ tentative, routeRevision, stops, added }: StopsChosen) {
    if (tentative && this.#chosen) return;
    this.#chosen = true;
    this.day.routeRevision = routeRevision || this.day.routeRevision;
    this.day.remaining = [...new Set(stops)].filter((stop) => !this.#visited.has(stop));
    this.day.skipped = this.day.skipped.filter((stop) => !stops.includes(stop));
    for (const customer of added) this.#add(customer);
  }

  #place({ customer, before, added, again }: StopPlaced) {
    if (added) this.#add(added);
    if (this.#visited.has(customer) && !again) return;
    this.#visited.delete(customer);
    this.#strike(customer);
    const { remaining } = this.day;
    remaining.splice(remaining.includes(before) ? remaining.indexOf(before) : remaining.length, 0, customer);
  }

  #skip({ customer, closed }: StopSkipped) {
    if (closed) this.#arrive(customer);
    if (this.#visited.has(customer)) return;
    this.#strike(customer);
    this.day.skipped.push(customer);
  }

  #serve(customer: string, handedOver: Amounts | undefined) {
    this.#arrive(customer);
    this.#strike(customer);
    this.#visited.add(customer);
    this.day.onBoard &&= exchange(this.day.onBoard, handedOver ?? create(AmountsSchema));
  }

  #arrive(place: string) {
    this.day.at = place;
    if (this.day.state === DayState.PLANNED) this.day.state = DayState.UNDER_WAY;
  }

  #strike(customer: string) {
    this.day.remaining = this.day.remaining.filter((stop) => stop !== customer);
    this.day.skipped = this.day.skipped.filter((stop) => stop !== customer);
  }

  #add(customer: Customer) {
    const { added } = this.day;
    const known = added.findIndex(({ id }) => id === customer.id);
    added[known < 0 ? added.length : known] = customer;
  }
}

/** What is on board after amounts have changed hands at a customer. Goods never fall below zero. */
export function exchange(onBoard: Amounts, handedOver: Amounts) {
  const after = clone(AmountsSchema, onBoard);
  after.delivery = Math.max(after.delivery - handedOver.delivery, 0);
  after.pickup += handedOver.pickup;
  for (const [product, goods] of Object.entries(after.deliveries)) {
    after.deliveries[product] = Math.max(goods - (own(handedOver.deliveries, product) ?? 0), 0);
  }
  for (const [compartment, amount] of Object.entries(handedOver.pickups)) {
    after.pickups[compartment] = (own(after.pickups, compartment) ?? 0) + amount;
  }
  return after;
}

/** How many stops are behind, of how many. */
export function progress({ visits, skipped, remaining }: Day) {
  const all = new Set([...visits.map(({ customer }) => customer), ...skipped, ...remaining]).size;
  return { done: all - remaining.length, all };
}
