// Checks a report's numbers: "The state" in docs/policy-file.md.

/** @import { State } from "./types.js" */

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
 * What remains of a shortfall after some full round trips, cut at what the next can move.
 * @param {number} shortfall
 * @param {number} trips
 * @param {number} capacity
 */
export function rest(shortfall, trips, capacity) {
  const remaining = shortfall - trips * capacity;
  return remaining <= ZERO_TOLERANCE * capacity ? 0 : Math.min(remaining, capacity);
}
