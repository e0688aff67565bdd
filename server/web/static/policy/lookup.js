// Reads the tables: "Levels and rows" and "The choice" in docs/policy-file.md.

/** @import { Band, Choice, Policy, State, Stop } from "./types.js" */
import { ZERO_TOLERANCE, isShort, rest } from "./state.js";

/**
 * @param {Policy} policy
 * @param {number} position The customer's place in the visiting order, 0 first.
 * @param {State} state
 * @returns {Choice}
 */
export function choose(policy, position, state) {
  const { capacity } = policy, stop = policy.stops[position], last = position === policy.stops.length - 1;
  if (!isShort(state)) {
    if (last) return { action: "ACTION_FINISH", theta: 0, extra_trips: 0 };
    if (proceeds(policy, stop, state)) return { action: "ACTION_PROCEED", theta: 0, extra_trips: 0 };
    return { action: "ACTION_RESTOCK", theta: amount(policy, stop.restock_load), extra_trips: 0 };
  }

  const extra_trips = Math.max(Math.ceil(Math.max(state.owed, state.left) / capacity - ZERO_TOLERANCE) - 1, 0);
  const owed = rest(state.owed, extra_trips, capacity), left = rest(state.left, extra_trips, capacity);
  const theta = last ? 0 : oneTripLoad(policy, stop, owed, left);
  if (theta !== null) return { action: "ACTION_ONE_TRIP", theta, extra_trips };
  return { action: "ACTION_TWO_TRIPS", theta: amount(policy, stop.restock_load), extra_trips };
}

/**
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {State} state
 */
function proceeds(policy, stop, state) {
  const goods = level(policy, state.goods, policy.round_goods_down);
  const space = level(policy, state.space, policy.round_space_down);
  switch (policy.layout) {
    case "LAYOUT_GOODS": return contains(row(stop.proceed, 0), goods);
    case "LAYOUT_SPACE": return contains(row(stop.proceed, 0), space);
    default: return contains(row(stop.proceed, goods), Math.min(space, policy.levels - goods));
  }
}

/**
 * The best load for one trip, or null if two trips cost less.
 * @param {Policy} policy
 * @param {Stop} stop
 * @param {number} owed
 * @param {number} left
 */
function oneTripLoad(policy, stop, owed, left) {
  const limit = policy.capacity - Math.max(owed, left);
  const room = level(policy, policy.capacity - left, policy.round_space_down);

  if (policy.layout === "LAYOUT_SPACE") {
    const space = lastOfRun(row(stop.one_trip, 0), room, policy.levels);
    return space === null ? null : Math.min(amount(policy, room - Math.min(space, room)), limit);
  }

  const both = policy.layout === "LAYOUT_GOODS_AND_SPACE";
  const fits = Math.min(level(policy, limit, policy.round_goods_down), both ? room : policy.levels);
  const load = lastOfRun(row(stop.one_trip, both ? room : 0), fits, policy.levels);
  if (load === null) return null;
  return Math.min(amount(policy, policy.round_goods_down ? Math.min(load, fits) : load), limit);
}

/**
 * @param {Policy} policy
 * @param {number} quantity
 * @param {boolean} down
 */
function level({ capacity, levels }, quantity, down) {
  return Math.min(Math.floor((quantity * levels) / capacity + (down ? ZERO_TOLERANCE * levels : 0.5)), levels);
}

/**
 * @param {Policy} policy
 * @param {number} level
 */
export function amount({ capacity, levels }, level) {
  return Math.min((level * capacity) / levels, capacity);
}

/**
 * @param {Band[]} table
 * @param {number} number
 */
function row(table, number) {
  const band = table.findLast(({ first_row }) => first_row <= number);
  if (!band) return [];
  const start = (number - band.first_row) * band.width;
  return band.breakpoints.slice(start, start + band.width);
}

/**
 * @param {number[]} breakpoints
 * @param {number} level
 */
function passed(breakpoints, level) {
  return breakpoints.findLastIndex((breakpoint) => breakpoint <= level) + 1;
}

/**
 * @param {number[]} breakpoints
 * @param {number} level
 */
function contains(breakpoints, level) {
  return passed(breakpoints, level) % 2 === 1;
}

/**
 * The last member of the latest run that begins at or below a level, or null if none does.
 * @param {number[]} breakpoints
 * @param {number} level
 * @param {number} top
 */
function lastOfRun(breakpoints, level, top) {
  const count = passed(breakpoints, level);
  if (count === 0) return null;
  const end = count % 2 === 1 ? count : count - 1;
  return end === breakpoints.length ? top : breakpoints[end] - 1;
}
