// Which state each cell of a decision map stands for. A cell is coloured by, and
// asks the server about, the same state, so the two cannot disagree.

/** @import { Policy } from "../policy/types.js" */
import { ZERO_TOLERANCE } from "../policy/state.js";

/** @typedef {{position: number, z: number, r: number}} Point */

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {number} cells
 * @property {(cell: number) => number} value
 * @property {number} origin The cell whose value is zero.
 * @property {number[]} ticks The cells to label.
 */

/**
 * @typedef {object} Grid
 * @property {Axis} x
 * @property {Axis} y
 * @property {boolean} wholeRoute Its columns are the customers.
 * @property {(position: number, column: number, row: number) => Point | null} point Null where no state is possible.
 */

// Up to here, a route in whole units gets a cell for each.
const MAX_WHOLE_LEVELS = 200;

/**
 * @param {Policy} policy
 * @returns {Grid}
 */
export function gridOf(policy) {
  const { capacity, layout } = policy, unit = policy.unit && ` (${policy.unit})`;
  const goods = amountAxis(policy, `Goods left${unit}; below 0, still owed`);
  const space = amountAxis(policy, `Free space${unit}; below 0, did not fit`);
  if (layout === "LAYOUT_GOODS_AND_SPACE") {
    return {
      x: goods, y: space, wholeRoute: false,
      point(position, column, row) {
        const z = goods.value(column), r = space.value(row);
        return z + r > capacity * (1 + ZERO_TOLERANCE) ? null : { position, z, r };
      },
    };
  }
  const y = layout === "LAYOUT_GOODS" ? goods : space;
  return {
    x: routeAxis(policy.stops.length), y, wholeRoute: true,
    point(_, position, row) {
      const value = y.value(row);
      return y === goods ? { position, z: value, r: capacity - Math.max(value, 0) } : { position, z: 0, r: value };
    },
  };
}

/**
 * @param {Policy} policy
 * @param {string} label
 * @returns {Axis}
 */
function amountAxis({ capacity, levels, round_goods_down, round_space_down }, label) {
  const whole = (round_goods_down || round_space_down) && levels <= MAX_WHOLE_LEVELS;
  const step = whole ? capacity / levels : roundNumberBelow(capacity / 100);
  const origin = Math.floor((capacity / step) * (1 + 1e-9)), cells = 2 * origin + 1;
  const apart = Math.max(Math.round(roundNumberBelow(capacity / 2) / step), 1);
  const values = Array.from({ length: cells }, (_, cell) => Number(((cell - origin) * step).toPrecision(12)));
  return {
    label, cells, origin,
    value: (cell) => values[cell],
    ticks: [...Array(cells).keys()].filter((cell) => (cell - origin) % apart === 0),
  };
}

/**
 * @param {number} cells
 * @returns {Axis}
 */
function routeAxis(cells) {
  const apart = Math.max(roundNumberBelow(cells / 4), 1);
  return {
    label: "Customer, in visiting order", cells, origin: -1,
    value: (cell) => cell + 1,
    ticks: [...Array(cells).keys()].filter((cell) => (cell + 1) % apart === 0),
  };
}

/**
 * The largest of …, 0.5, 1, 2, 5, 10, … that is not above a limit.
 * @param {number} limit
 */
function roundNumberBelow(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((digit) => digit * power <= limit * (1 + 1e-9)) ?? 1);
}
