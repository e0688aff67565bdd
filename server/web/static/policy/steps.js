// Spells a move out as places to drive to: "The steps" in docs/policy-file.md and docs/product-rules.md.

/** @import { Cargo, Move, Place, Policy, Step, Vehicle } from "./types.js" */
import { ZERO_TOLERANCE, isShort, rest, sum } from "./state.js";
import { byHold, byProduct, loadsByName } from "./vehicle.js";

export const DEPOT = "depot";

/**
 * @param {Policy} policy
 * @param {Vehicle} vehicle
 * @param {number[]} loads
 */
export function firstSteps(policy, vehicle, loads) {
  const trip = new Itinerary(policy, vehicle, loads, []);
  trip.load(policy.start_site, loads);
  trip.add("STEP_KIND_VISIT", policy.stops[0]);
  return trip.steps;
}

/**
 * @param {Policy} policy
 * @param {Vehicle} vehicle
 * @param {number} position
 * @param {Cargo} cargo
 * @param {Move} move
 */
export function stepsAfter(policy, vehicle, position, cargo, move) {
  const stop = policy.stops[position], next = policy.stops.at(position + 1), none = vehicle.products.map(() => 0);
  const { action, loads = none, extra_trips = 0 } = move;
  const trip = new Itinerary(policy, vehicle, cargo.goods, vehicle.holds.map(({ capacity }, h) => {
    const collected = capacity - cargo.holds[h].goods - cargo.holds[h].space;
    return collected > ZERO_TOLERANCE * capacity ? collected : 0;
  }));

  for (let done = 0; cargo.holds.some(isShort) && done <= extra_trips; done++) {
    const { deliver, collect } = moved(vehicle, cargo, done);
    let spare = done === extra_trips && action === "ACTION_ONE_TRIP" ? loads : none;
    /** @param {number} most */
    const withOwed = (most) => spare.map((goods, k) => Math.min(deliver[k] + goods, most));
    if (move.round_trip === "unload_only") {
      spare = trip.goods;
      trip.unload(stop.unload_only?.round_trip_site, spare);
    } else if (move.round_trip === "load_only") {
      trip.load(stop.load_only?.round_trip_site, withOwed(cargo.holds[0].space));
    } else {
      trip.reload(stop.round_trip_tip, stop.round_trip_site, withOwed(policy.levels > 0 ? policy.capacity : Infinity));
    }
    trip.goods = spare;
    trip.collected = collect.map((material, h) => (trip.collected[h] ?? 0) + material);
    trip.add("STEP_KIND_RETURN", stop, { deliver, collect });
  }

  if (!next) {
    if ((stop.detour_site || DEPOT) !== DEPOT) trip.reload(stop.detour_tip, stop.detour_site, none);
    else if (stop.detour_tip) trip.unload(stop.detour_tip, trip.goods);
    trip.unload(DEPOT, none, "STEP_KIND_END");
    return trip.steps;
  }
  if (move.detour === "unload_only") trip.unload(stop.unload_only?.detour_site, trip.goods);
  else if (move.detour === "load_only") trip.load(stop.load_only?.detour_site, loads);
  else if (action === "ACTION_RESTOCK" || action === "ACTION_TWO_TRIPS") trip.reload(stop.detour_tip, stop.detour_site, loads);
  trip.add("STEP_KIND_VISIT", next);
  return trip.steps;
}

/**
 * What a return delivers by product, and collects by compartment, after some full round trips.
 * @param {Vehicle} vehicle
 * @param {Cargo} cargo
 * @param {number} trips
 */
function moved({ holds }, cargo, trips) {
  const deliver = holds.flatMap(({ capacity, first, end }, h) => {
    let room = rest(cargo.holds[h].owed, trips, capacity), brought = trips * capacity;
    return cargo.owed.slice(first, end).map((owed) => {
      const due = Math.min(owed - brought, room);
      brought = Math.max(brought - owed, 0);
      if (due <= ZERO_TOLERANCE * capacity) return 0;
      room -= due;
      return due;
    });
  });
  return { deliver, collect: holds.map(({ capacity }, h) => rest(cargo.holds[h].left, trips, capacity)) };
}

/** Collects steps while it follows the goods by product, and the collected material by compartment. */
class Itinerary {
  /** @type {Step[]} */
  steps = [];

  /**
   * @param {Policy} policy
   * @param {Vehicle} vehicle
   * @param {number[]} goods
   * @param {number[]} collected
   */
  constructor(policy, vehicle, goods, collected) {
    this.sites = policy.sites;
    this.vehicle = vehicle;
    this.goods = goods;
    this.collected = collected;
  }

  /**
   * @param {string} tip
   * @param {string} site
   * @param {number[]} goods
   */
  reload(tip, site, goods) {
    if (tip) this.unload(tip, this.goods);
    this.unload(site, goods);
  }

  /**
   * Leaves a site with some goods and nothing else.
   * @param {string | undefined} site
   * @param {number[]} goods
   * @param {Step["kind"]} kind
   */
  unload(site, goods, kind = "STEP_KIND_RELOAD") {
    this.goods = goods;
    this.add(kind, this.#site(site), { unload: this.collected });
    this.collected = [];
  }

  /**
   * @param {string | undefined} site
   * @param {number[]} goods
   */
  load(site, goods) {
    this.goods = goods;
    this.add("STEP_KIND_RELOAD", this.#site(site));
  }

  /** @param {string | undefined} named */
  #site(named) {
    const id = named || DEPOT;
    return this.sites.find((site) => site.id === id) ?? { id, name: "", location: null };
  }

  /**
   * @param {Step["kind"]} kind
   * @param {Place} place
   * @param {{unload?: number[], deliver?: number[], collect?: number[]}} amounts
   */
  add(kind, { id, name, location }, { unload = [], deliver = [], collect = [] } = {}) {
    const { vehicle, goods } = this;
    this.steps.push({
      kind, place: id, name, location,
      unload: sum(unload), deliver: sum(deliver), collect: sum(collect), goods_on_departure: sum(goods),
      unloads: byHold(vehicle, unload), deliveries: byProduct(vehicle, deliver), pickups: byHold(vehicle, collect), loads: loadsByName(vehicle, goods),
    });
  }
}
