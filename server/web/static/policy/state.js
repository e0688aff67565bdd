// Checks a report's numbers: "The state" in docs/policy-file.md, and "The report" in docs/product-rules.md.

/** @import { Cargo, Hold, Report, State, Vehicle } from "./types.js" */

// All three are fractions of the capacity.
export const ZERO_TOLERANCE = 1e-6, WEIGHING_ERROR = 0.01;
const MAX_SHORTFALL = 100;

/** Why a report gets no decision, with the reason and the field that the server would give. */
export class Refusal extends Error {
  /**
   * @param {string} field
   * @param {string} message
   * @param {"INVALID_REPORT" | "CUSTOMER_NOT_FOUND"} reason
   */
  constructor(field, message, reason = "INVALID_REPORT") {
    super(`${field}: ${message}`);
    this.field = field;
    this.reason = reason;
  }
}

/**
 * Refuses what cannot be, and forgives rounding and weighing error.
 * @param {number} z
 * @param {number} r
 * @param {number} capacity
 * @returns {State}
 */
export function readState(z, r, capacity) {
  const [weighed, owed] = split("z", z, capacity);
  const [space, left] = split("r", r, capacity);
  if (weighed + space > capacity * (1 + WEIGHING_ERROR) * (1 + 1e-12)) {
    throw new Refusal(weighed > capacity ? "z" : "r", `goods and free space are more than the capacity of ${capacity}`);
  }
  const goods = Math.min(weighed, capacity);
  return { goods, owed, space: Math.min(space, capacity - goods), left };
}

/**
 * Does the same for each compartment.
 * @param {Vehicle} vehicle
 * @param {Report} report
 * @returns {Cargo}
 */
export function readCargo({ holds, products }, report) {
  const goodsByName = new Map(Object.entries(report.goods ?? {})), spaceByName = new Map(Object.entries(report.space ?? {}));
  for (const name of goodsByName.keys()) {
    if (!products.includes(name)) throw new Refusal("goods", `the route has no product "${name}"`);
  }
  for (const name of spaceByName.keys()) {
    if (!holds.some(({ id }) => id === name)) throw new Refusal("space", `the route has no compartment "${name}"`);
  }

  /** @type {Cargo} */
  const cargo = { goods: [], owed: [], holds: [] };
  for (const hold of holds) {
    const { id, capacity } = hold, most = capacity * (1 + WEIGHING_ERROR) * (1 + 1e-12);
    let weighed = 0, goods = 0, owed = 0;
    for (let k = hold.first; k < hold.end; k++) {
      const field = `goods.${products[k]}`, [surplus, due] = entry(field, goodsByName.get(products[k]), hold, k < hold.idle);
      if ((weighed += surplus) > most) throw new Refusal(field, `the goods are more than the capacity of ${capacity}`);
      goods += cargo.goods[k] = Math.max(Math.min(surplus, capacity - goods), 0);
      owed += cargo.owed[k] = due;
    }
    const [free, left] = entry(`space.${id}`, spaceByName.get(id), hold, hold.collects);
    if (weighed + free > most) throw new Refusal(`space.${id}`, `goods and free space are more than the capacity of ${capacity}`);
    const space = Math.max(Math.min(spaceByName.has(id) ? free : capacity, capacity - goods), 0);
    cargo.holds.push({ goods, owed, space, left });
  }
  return cargo;
}

/**
 * @param {string} field
 * @param {number | undefined} value
 * @param {Hold} hold
 * @param {boolean} required
 */
function entry(field, value, { capacity }, required) {
  if (value === undefined && required) throw new Refusal(field, "is required");
  return split(field, value ?? 0, capacity);
}

/**
 * @param {string} field
 * @param {number} value
 * @param {number} capacity
 */
function split(field, value, capacity) {
  if (!Number.isFinite(value)) throw new Refusal(field, `${value} is not a finite number`);
  if (value < -MAX_SHORTFALL * capacity) {
    throw new Refusal(field, `a shortfall of ${-value} is more than ${MAX_SHORTFALL} times the capacity`);
  }
  return Math.abs(value) <= ZERO_TOLERANCE * capacity ? [0, 0] : [Math.max(value, 0), Math.max(-value, 0)];
}

/** @param {State} state */
export function isShort(state) {
  return state.owed > 0 || state.left > 0;
}

/**
 * Counts the full round trips after which the shortfall fits one vehicle.
 * @param {State} state
 * @param {number} capacity
 */
export function extraTrips({ owed, left }, capacity) {
  return Math.max(Math.ceil(Math.max(owed, left) / capacity - ZERO_TOLERANCE) - 1, 0);
}

/** @param {number[]} amounts */
export function sum(amounts) {
  return amounts.reduce((all, amount) => all + amount, 0);
}

/**
 * What remains of a shortfall after some full round trips, cut at what the next can move.
 * @param {number} shortfall
 * @param {number} trips
 * @param {number} capacity
 */
export function rest(shortfall, trips, capacity) {
  const remaining = shortfall - trips * capacity;
  return remaining <= ZERO_TOLERANCE * capacity ? 0 : Math.min(remaining, capacity);
}
