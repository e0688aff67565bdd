// Spells a choice out as places to drive to: "The steps" in docs/policy-file.md.

/** @import { Choice, Place, Policy, State, Step } from "./types.js" */
import { ZERO_TOLERANCE, isShort, rest } from "./state.js";

export const DEPOT = "depot";

/**
 * @param {Policy} policy
 * @param {number} load
 */
export function firstSteps(policy, load) {
  const trip = new Itinerary(policy, 0, 0);
  trip.atSite("STEP_KIND_RELOAD", DEPOT, load);
  trip.visit(policy.stops[0]);
  return trip.steps;
}

/**
 * @param {Policy} policy
 * @param {number} position
 * @param {State} state
 * @param {Choice} choice
 */
export function stepsAfter(policy, position, state, { action, theta, extra_trips }) {
  const { capacity } = policy, stop = policy.stops[position], next = policy.stops.at(position + 1);
  const collected = capacity - state.goods - state.space;
  const trip = new Itinerary(policy, state.goods, collected > ZERO_TOLERANCE * capacity ? collected : 0);

  for (let done = 0; isShort(state) && done <= extra_trips; done++) {
    const owed = rest(state.owed, done, capacity), left = rest(state.left, done, capacity);
    const spare = done === extra_trips && action === "ACTION_ONE_TRIP" ? theta : 0;
    trip.atSite("STEP_KIND_RELOAD", stop.round_trip_site || DEPOT, Math.min(owed + spare, capacity));
    trip.revisit(stop, owed, left, spare);
  }

  const detour = stop.detour_site || DEPOT;
  if (next) {
    if (action === "ACTION_RESTOCK" || action === "ACTION_TWO_TRIPS") trip.atSite("STEP_KIND_RELOAD", detour, theta);
    trip.visit(next);
  } else {
    if (detour !== DEPOT) trip.atSite("STEP_KIND_RELOAD", detour, 0);
    trip.atSite("STEP_KIND_END", DEPOT, 0);
  }
  return trip.steps;
}

/** Collects steps while it follows what is on board. */
class Itinerary {
  /** @type {Step[]} */
  steps = [];

  /**
   * @param {Policy} policy
   * @param {number} goods
   * @param {number} collected
   */
  constructor(policy, goods, collected) {
    this.sites = policy.sites;
    this.goods = goods;
    this.collected = collected;
  }

  /**
   * @param {Step["kind"]} kind
   * @param {string} id
   * @param {number} goods
   */
  atSite(kind, id, goods) {
    const site = this.sites.find((site) => site.id === id) ?? { id, name: "", location: null };
    this.goods = goods;
    this.#add(kind, site, { unload: this.collected });
    this.collected = 0;
  }

  /**
   * @param {Place} customer
   * @param {number} deliver
   * @param {number} collect
   * @param {number} goods
   */
  revisit(customer, deliver, collect, goods) {
    this.goods = goods;
    this.collected = collect;
    this.#add("STEP_KIND_RETURN", customer, { deliver, collect });
  }

  /** @param {Place} customer */
  visit(customer) {
    this.#add("STEP_KIND_VISIT", customer, {});
  }

  /**
   * @param {Step["kind"]} kind
   * @param {Place} place
   * @param {Partial<Step>} amounts
   */
  #add(kind, { id, name, location }, amounts) {
    this.steps.push({
      kind, place: id, name, location, unload: 0, deliver: 0, collect: 0, goods_on_departure: this.goods, ...amounts,
    });
  }
}
