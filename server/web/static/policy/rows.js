// Reads grids and tables: "Levels and rows" in docs/policy-file.md.

/** @import { Band, Grid } from "./types.js" */
import { ZERO_TOLERANCE } from "./state.js";

/**
 * @param {Grid} grid
 * @param {number} quantity
 * @param {boolean} down
 */
export function level({ capacity, levels }, quantity, down) {
  return Math.min(Math.floor((quantity * levels) / capacity + (down ? ZERO_TOLERANCE * levels : 0.5)), levels);
}

/**
 * @param {Grid} grid
 * @param {number} level
 */
export function amount({ capacity, levels }, level) {
  return Math.min((level * capacity) / levels, capacity);
}

/**
 * @param {Band[] | undefined} table
 * @param {number} number
 */
export function row(table, number) {
  const band = table?.findLast(({ first_row }) => first_row <= number);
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
export function contains(breakpoints, level) {
  return passed(breakpoints, level) % 2 === 1;
}

/**
 * The last member of the latest run that begins at or below a level, or null if none does.
 * @param {number[]} breakpoints
 * @param {number} level
 * @param {number} top
 */
export function lastOfRun(breakpoints, level, top) {
  const count = passed(breakpoints, level);
  if (count === 0) return null;
  const end = count % 2 === 1 ? count : count - 1;
  return end === breakpoints.length ? top : breakpoints[end] - 1;
}
