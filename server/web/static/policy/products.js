// Chooses for several products: "The choice" in docs/product-rules.md.

/** @import { Cargo, Hold, Move, ProductRules, ProductStop, Vehicle } from "./types.js" */
import { amount, level } from "./rows.js";
import { extraTrips, isShort, rest, sum } from "./state.js";
import { levelsOf } from "./vehicle.js";

/**
 * @param {ProductRules} rules
 * @param {Vehicle} vehicle
 * @param {number} position
 * @param {Cargo} cargo
 * @returns {Move}
 */
export function chooseProducts(rules, vehicle, position, cargo) {
  const stop = rules.stops.at(position);
  if (!cargo.holds.some(isShort)) {
    if (!stop) return { action: "ACTION_FINISH" };
    if (proceeds(rules, vehicle, stop, cargo.goods, cargo.holds.map(({ space }) => space))) return { action: "ACTION_PROCEED" };
    return { action: "ACTION_RESTOCK", loads: amounts(vehicle, stop.restock_loads) };
  }
  const extra_trips = Math.max(...vehicle.holds.map(({ capacity }, h) => extraTrips(cargo.holds[h], capacity)));
  if (!stop) return { action: "ACTION_ONE_TRIP", loads: vehicle.products.map(() => 0), extra_trips };
  const loads = oneTripLoads(rules, vehicle, stop, cargo, extra_trips);
  if (loads) return { action: "ACTION_ONE_TRIP", loads, extra_trips };
  return { action: "ACTION_TWO_TRIPS", loads: amounts(vehicle, stop.restock_loads), extra_trips };
}

/**
 * Turns the levels of a load into goods by product.
 * @param {Vehicle} vehicle
 * @param {number[]} load
 */
export function amounts({ holds }, load) {
  return holds.flatMap((hold) => [...levelsOf(hold, load).map((level) => amount(hold, level)), ...hold.idle_products.map(() => 0)]);
}

/**
 * @param {ProductRules} rules
 * @param {Vehicle} vehicle
 * @param {ProductStop} stop
 * @param {number[]} goods
 * @param {number[]} space
 */
function proceeds(rules, { holds, asked }, stop, goods, space) {
  /** @type {number[]} */
  const inputs = [];
  holds.forEach((hold, h) => {
    let free = hold.levels;
    goods.slice(hold.first, hold.idle).forEach((quantity, k) => {
      free -= inputs[hold.number + k] = Math.min(level(hold, quantity, hold.round_goods_down), free);
    });
    inputs[asked + h] = Math.min(level(hold, space[h], hold.round_space_down), free);
  });
  return rules.method === "exact" ? walk(rules.nodes, stop.proceed, inputs) !== 0 : sumRisks(stop.risks, inputs) < stop.risk_limit;
}

/**
 * Theta by product for one trip, or null if two trips cost less.
 * @param {ProductRules} rules
 * @param {Vehicle} vehicle
 * @param {ProductStop} stop
 * @param {Cargo} cargo
 * @param {number} trips
 */
function oneTripLoads(rules, vehicle, stop, cargo, trips) {
  const { holds, asked } = vehicle;
  const space = holds.map(({ capacity }, h) => capacity - rest(cargo.holds[h].left, trips, capacity));
  const limits = holds.map(({ capacity }, h) => Math.min(capacity - rest(cargo.holds[h].owed, trips, capacity), space[h]));
  const fits = holds.map((hold, h) => level(hold, limits[h], true)), rooms = holds.map((hold, h) => level(hold, space[h], hold.round_space_down));

  const number = walk(rules.nodes, stop.one_trip, [...fits, ...rooms]), listed = number > 0 && number * asked <= rules.loads.length;
  const goods = vehicle.products.map(() => 0);
  holds.forEach((hold, h) => {
    const load = listed
      ? levelsOf(hold, rules.loads.slice((number - 1) * asked, number * asked))
      : scale(hold, levelsOf(hold, stop.restock_loads), fits[h], rooms[h]);
    load.forEach((level, k) => {
      const quantity = Math.min(amount(hold, Math.min(level, hold.levels)), limits[h]);
      goods[hold.first + k] = quantity;
      limits[h] -= quantity;
      space[h] = Math.max(space[h] - quantity, 0);
    });
  });
  return listed || proceeds(rules, vehicle, stop, goods, space) ? goods : null;
}

/**
 * @param {Hold} hold
 * @param {number[]} load
 * @param {number} limit
 * @param {number} room
 */
function scale({ levels }, load, limit, room) {
  /** @type {(dividend: number, divisor: number) => number} */
  const nearest = (dividend, divisor) => Math.floor((2 * dividend + divisor) / (2 * divisor));
  const wanted = sum(load), goods = Math.min(nearest(wanted * room, levels), limit);
  let passed = 0, given = 0;
  return load.map((level) => {
    if (given === goods) return 0;
    const before = given;
    given = nearest((passed += level) * goods, wanted);
    return given === limit ? levels : given - before;
  });
}

/**
 * Follows a decision diagram from a branch to its value.
 * @param {number[]} nodes
 * @param {number} branch
 * @param {number[]} inputs
 */
function walk(nodes, branch, inputs) {
  while (branch % 2 === 1) {
    const at = (branch - 1) / 2, input = inputs[nodes[at]] ?? 0, last = at + 2 * nodes[at + 1];
    let taken = at + 2;
    while (taken < last && nodes[taken + 1] <= input) taken += 2;
    branch = nodes[taken];
  }
  return branch / 2;
}

/**
 * @param {number[]} curves
 * @param {number[]} inputs
 */
function sumRisks(curves, inputs) {
  let risk = 0;
  for (let at = 0, i = 0; at < curves.length; at += 1 + 2 * curves[at], i++) {
    const input = inputs[i], last = at + 2 * curves[at] - 1;
    if (last < at || last >= curves.length) continue;
    let point = at + 1;
    while (point < last && curves[point + 2] <= input) point += 2;
    const behind = input - curves[point], ahead = curves[point + 2] - input;
    risk += point === last || behind <= 0 ? curves[point + 1] : Math.floor((curves[point + 1] * ahead + curves[point + 3] * behind) / (behind + ahead));
  }
  return risk;
}
