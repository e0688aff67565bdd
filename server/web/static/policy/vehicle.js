// Reads a policy's compartments, and names amounts by them: docs/product-rules.md.

/** @import { ByName, Compartment, Hold, Policy, ProductRules, Vehicle } from "./types.js" */
/** @import { Message } from "./wire.js" */
import { sum } from "./state.js";

/**
 * @param {Message} compartment
 * @returns {Compartment}
 */
export function readCompartment(compartment) {
  return { id: compartment.string(1), capacity: compartment.double(2), products: compartment.strings(3) };
}

/**
 * @param {Message} rules
 * @returns {ProductRules}
 */
export function readRules(rules) {
  return {
    method: rules.string(1),
    grids: rules.messages(2).map((grid) => ({
      levels: grid.integer(1),
      round_goods_down: grid.integer(2) !== 0,
      round_space_down: grid.integer(3) !== 0,
      collects: grid.integer(4) !== 0,
      idle_products: grid.strings(5),
    })),
    initial_loads: rules.integers(3),
    stops: rules.messages(4).map((stop) => ({
      restock_loads: stop.integers(1),
      proceed: stop.integer(2),
      one_trip: stop.integer(3),
      risks: stop.integers(4),
      risk_limit: stop.integer(5),
    })),
    nodes: rules.integers(5),
    loads: rules.integers(6),
  };
}

/**
 * Throws unless every load fits and every walk through a diagram ends.
 * @param {Policy} policy
 */
export function checkVehicle(policy) {
  const { compartments, products: rules } = policy;
  if (!rules || compartments.length === 0 || rules.grids.length !== compartments.length) throw new Error("compartments and grids do not match");
  const { holds, products, asked } = vehicleOf(policy);
  if (holds.some(({ capacity, levels }) => !(capacity > 0 && levels > 0))) throw new Error("a compartment lacks its capacity or levels");
  if (policy.levels > 0) {
    if (products.length !== 1 || holds.length !== 1) throw new Error("tables are for one product in one compartment");
    return;
  }
  if (!["exact", "lookahead"].includes(rules.method)) throw new Error("the method is unknown");

  const { nodes, stops } = rules, starts = new Set();
  /** @param {number} branch */
  const leadsOn = (branch) => branch % 2 === 0 || starts.has((branch - 1) / 2);
  for (let at = 0, end; at < nodes.length; starts.add(at), at = end) {
    end = at + 1 + 2 * nodes[at + 1];
    const whole = end >= at + 3 && end <= nodes.length;
    if (!whole || !nodes.slice(at + 2, end).every((number, i) => i % 2 === 1 || leadsOn(number))) throw new Error("a node is broken");
  }
  /** @param {number[]} load */
  const fits = (load) => load.length === asked && holds.every((hold) => sum(levelsOf(hold, load)) <= hold.levels);
  const sound = stops.every((stop) => fits(stop.restock_loads) && leadsOn(stop.proceed) && leadsOn(stop.one_trip));
  if (!sound || stops.length !== policy.stops.length - 1 || !fits(rules.initial_loads)) throw new Error("the rules do not fit the vehicle or the stops");
}

/**
 * @param {Policy} policy
 * @returns {Vehicle}
 */
export function vehicleOf(policy) {
  const { compartments, products: rules } = policy;
  if (!rules) {
    const hold = { ...policy, id: "", collects: true, idle_products: [], first: 0, idle: 1, end: 1, number: 0 };
    return { named: false, holds: [hold], products: [""], asked: 1 };
  }
  /** @type {Vehicle} */
  const vehicle = { named: true, holds: [], products: [], asked: 0 };
  compartments.forEach(({ id, capacity, products }, h) => {
    const grid = rules.grids[h], first = vehicle.products.length;
    const idle = vehicle.products.push(...products), end = vehicle.products.push(...grid.idle_products);
    vehicle.holds.push({ ...grid, id, capacity, first, idle, end, number: vehicle.asked });
    vehicle.asked += products.length;
  });
  return vehicle;
}

/**
 * A hold's part of a list with a level for each product that is asked for.
 * @param {Hold} hold
 * @param {number[]} load
 */
export function levelsOf({ first, idle, number }, load) {
  return load.slice(number, number + idle - first);
}

/**
 * Lists every product that is asked for, since a load of 0 is an instruction too.
 * @param {Vehicle} vehicle
 * @param {number[]} goods
 */
export function loadsByName(vehicle, goods) {
  return byName(vehicle, vehicle.products, goods, (k) => vehicle.holds.some(({ first, idle }) => first <= k && k < idle));
}

/**
 * @param {Vehicle} vehicle
 * @param {number[]} amounts
 */
export function byProduct(vehicle, amounts) {
  return byName(vehicle, vehicle.products, amounts, () => false);
}

/**
 * @param {Vehicle} vehicle
 * @param {number[]} amounts
 */
export function byHold(vehicle, amounts) {
  return byName(vehicle, vehicle.holds.map(({ id }) => id), amounts, () => false);
}

/**
 * @param {Vehicle} vehicle
 * @param {string[]} names
 * @param {number[]} amounts
 * @param {(index: number) => boolean} evenIfZero
 * @returns {ByName}
 */
function byName({ named }, names, amounts, evenIfZero) {
  return Object.fromEntries(amounts.flatMap((amount, i) => (named && (amount > 0 || evenIfZero(i)) ? [[names[i], amount]] : [])));
}
