// Chooses from the tables of one product: "The choice" in docs/policy-file.md.

/** @import { Move, Policy, State, Stop } from "./types.js" */
import { amount, contains, lastOfRun, level, row } from "./rows.js";
import { ZERO_TOLERANCE, extraTrips, isShort, rest } from "./state.js";

/**
 * @param {Policy} policy
 * @param {number} position The customer's place in the visiting order, 0 first.
 * @param {State} state
 * @returns {Move}
 */
export function choose(policy, position, state) {
  const { capacity } = policy, stop = policy.stops[position];
  if (!isShort(state)) return isLast(policy, stop) ? { action: "ACTION_FINISH" } : served(policy, stop, state.goods, state.space);

  const extra_trips = extraTrips(state, capacity);
  const owed = rest(state.owed, extra_trips, capacity), left = rest(state.left, extra_trips, capacity);
  const single = extra_trips === 0 ? singleRoundTrip(policy, stop, state) : null;
  return single ?? { ...afterRoundTrip(policy, stop, capacity - Math.max(owed, left), capacity - left), extra_trips };
}

/**
 * @param {Policy} policy
 * @param {Stop} stop
 */
function isLast(policy, stop) {
  return stop === policy.stops.at(-1);
}

/**
 * @param {Policy} policy
 * @param {number} goods
 * @param {number} space
 */
function levels(policy, goods, space) {
  const g = level(policy, goods, policy.round_goods_down);
  return [g, Math.min(level(policy, space, policy.round_space_down), policy.levels - g)];
}

/**
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {number} goods
 * @param {number} space
 * @returns {Move}
 */
function served(policy, stop, goods, space) {
  const [g, s] = levels(policy, goods, space), action = "ACTION_RESTOCK";
  const along = policy.layout === "LAYOUT_GOODS" ? g : level(policy, space, policy.round_space_down);
  const proceeds = policy.layout === "LAYOUT_GOODS_AND_SPACE" ? contains(row(stop.proceed, g), s) : contains(row(stop.proceed, 0), along);
  if (proceeds) return { action: "ACTION_PROCEED" };
  if (contains(row(stop.unload_only?.detour, g), s)) return { action, loads: [goods], detour: "unload_only" };
  if (contains(row(stop.load_only?.detour, g), s)) {
    const [best = 0] = row(stop.load_only?.loads, level(policy, goods + space, policy.round_space_down));
    return { action, loads: [Math.min(amount(policy, best), goods + space)], detour: "load_only" };
  }
  return { action, loads: [amount(policy, stop.restock_load)] };
}

/**
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {number} limit The most goods that the trip can bring beyond what is owed.
 * @param {number} room What remains beside the material left to collect.
 * @returns {Move}
 */
function afterRoundTrip(policy, stop, limit, room) {
  if (isLast(policy, stop)) return { action: "ACTION_ONE_TRIP", loads: [0] };
  const best = oneTripLoad(policy, stop, level(policy, limit, policy.round_goods_down), level(policy, room, policy.round_space_down));
  if (best === null) return { action: "ACTION_TWO_TRIPS", loads: [amount(policy, stop.restock_load)] };
  return { action: "ACTION_ONE_TRIP", loads: [Math.min(amount(policy, best), limit)] };
}

/**
 * The best level of goods for one trip, or null if two trips cost less.
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {number} limit
 * @param {number} room
 */
function oneTripLoad(policy, stop, limit, room) {
  if (policy.layout === "LAYOUT_SPACE") {
    const space = lastOfRun(row(stop.one_trip, 0), room, policy.levels);
    return space === null ? null : room - Math.min(space, room);
  }
  const both = policy.layout === "LAYOUT_GOODS_AND_SPACE", fits = both ? Math.min(limit, room) : limit;
  const best = lastOfRun(row(stop.one_trip, both ? room : 0), fits, policy.levels);
  return best !== null && policy.round_goods_down ? Math.min(best, fits) : best;
}

/**
 * The move of a short state whose round trip does less, or null.
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {State} state
 * @returns {Move | null}
 */
function singleRoundTrip(policy, stop, { goods, owed, space, left }) {
  const { capacity, levels: top } = policy, slack = ZERO_TOLERANCE * capacity, [g, s] = levels(policy, goods, space);
  if (owed === 0 && left <= capacity - goods + slack) {
    const l = top - level(policy, Math.max(capacity - left, 0), policy.round_space_down);
    if (!contains(row(stop.unload_only?.round_trip, g), Math.min(l, top - g))) return null;
    const onward = served(policy, stop, goods, Math.max(capacity - goods - left, 0)), round_trip = "unload_only";
    if (isLast(policy, stop) || onward.action === "ACTION_PROCEED") return { action: "ACTION_ONE_TRIP", loads: [goods], round_trip };
    return { ...onward, action: "ACTION_TWO_TRIPS", round_trip };
  }
  if (left === 0 && owed <= space + slack) {
    const o = top - level(policy, Math.max(capacity - owed, 0), policy.round_goods_down);
    if (!contains(row(stop.load_only?.round_trip, Math.min(o, s)), s)) return null;
    return { ...afterRoundTrip(policy, stop, Math.max(space - owed, 0), space), round_trip: "load_only" };
  }
  return null;
}
