// Draws a decision map from the policy file: its cells, axes and legend.

/** @import { Action, Policy } from "../policy/types.js" */
/** @import { Axis, Grid } from "./grid.js" */
import { element, fill, find } from "../dom.js";
import { choose } from "../policy/lookup.js";
import { readState } from "../policy/state.js";
import { ACTION_NAMES, quantity } from "../words.js";

/**
 * The colours of `restock plot`, which colour-blind readers can tell apart.
 * @type {Map<Action, string>}
 */
const COLOURS = new Map([
  ["ACTION_PROCEED", "#004488"],
  ["ACTION_RESTOCK", "#6699cc"],
  ["ACTION_ONE_TRIP", "#eecc66"],
  ["ACTION_TWO_TRIPS", "#994455"],
  ["ACTION_FINISH", "#bbbbbb"],
]);

const canvas = find("map-cells", HTMLCanvasElement);

/**
 * @param {Policy} policy
 * @param {Grid} grid
 * @param {number} position
 */
export function paintCells(policy, { x, y, point }, position) {
  // One pixel a cell; the style sheet enlarges them.
  canvas.width = x.cells;
  canvas.height = y.cells;
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw the map.");

  const shown = new Set();
  for (let column = 0; column < x.cells; column++) {
    const actions = Array.from({ length: y.cells }, (_, fromTop) => {
      const at = point(position, column, y.cells - 1 - fromTop);
      return at && choose(policy, at.position, readState(at.z, at.r, policy.capacity)).action;
    });
    let start = 0;
    actions.forEach((action, row) => {
      if (action === actions[row + 1]) return;
      if (action) {
        shown.add(action);
        context.fillStyle = COLOURS.get(action) ?? "";
        context.fillRect(column, start, 1, row + 1 - start);
      }
      start = row + 1;
    });
  }
  fill("legend", ...[...COLOURS].filter(([action]) => shown.has(action)).map(([action, colour]) => {
    const swatch = element("i", {});
    swatch.style.background = colour;
    return element("li", {}, swatch, ACTION_NAMES[action]);
  }));
}

/** @param {Grid} grid */
export function paintAxes({ x, y }) {
  for (const [name, axis] of Object.entries({ x, y })) {
    fill(`${name}-label`, axis.label);
    fill(`${name}-ticks`, ...axis.ticks.map((cell) => {
      const tick = element("span", {}, quantity(axis.value(cell)).replace("-", "−"));
      tick.style.setProperty("--at", centre(axis, cell));
      return tick;
    }));
  }
}

/**
 * Where the middle of a cell lies along its axis.
 * @param {Axis} axis
 * @param {number} cell
 */
export function centre(axis, cell) {
  return `${(100 * (cell + 0.5)) / axis.cells}%`;
}
