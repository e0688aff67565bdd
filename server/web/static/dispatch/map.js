// The decision map's cursor, moved by pointer or by arrow keys.

/** @import { Policy } from "../policy/types.js" */
/** @import { Grid, Point } from "./grid.js" */
import { find, show } from "../dom.js";
import { gridOf } from "./grid.js";
import { centre, paintAxes, paintCells } from "./paint.js";

/** @typedef {(position: number, point: Point | null) => void} Listener */

/** @type {Record<string, [number, number] | undefined>} */
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1], Enter: [0, 0] };
const CELLS_WITH_SHIFT = 10;

export class DecisionMap {
  #area = find("map", HTMLElement);
  /** @type {{policy: Policy, grid: Grid, listener: Listener} | null} */
  #route = null;
  #position = 0;
  /** @type {[column: number, row: number] | null} */
  #cursor = null;

  constructor() {
    this.#area.addEventListener("click", (event) => this.#click(event));
    this.#area.addEventListener("keydown", (event) => this.#press(event));
  }

  /**
   * @param {Policy} policy
   * @param {Listener} listener Hears of each change of customer or state.
   */
  open(policy, listener) {
    const grid = gridOf(policy);
    this.#route = { policy, grid, listener };
    this.#position = 0;
    this.#cursor = null;
    paintAxes(grid);
    paintCells(policy, grid, 0);
    this.#update();
  }

  /**
   * Shows another customer, and keeps the chosen state.
   * @param {number} position
   */
  turnTo(position) {
    if (!this.#route) return;
    const { policy, grid } = this.#route;
    this.#position = position;
    if (!grid.wholeRoute) paintCells(policy, grid, position);
    else if (this.#cursor) this.#cursor[0] = position;
    this.#update();
  }

  /** @param {MouseEvent} event */
  #click({ clientX, clientY }) {
    if (!this.#route) return;
    const { x, y } = this.#route.grid, box = this.#area.getBoundingClientRect();
    this.#moveTo(Math.floor(((clientX - box.left) / box.width) * x.cells), Math.floor(((box.bottom - clientY) / box.height) * y.cells));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const move = KEYS[event.key];
    if (!this.#route || !move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const { x, y, wholeRoute } = this.#route.grid, stride = event.shiftKey ? CELLS_WITH_SHIFT : 1;
    const [column, row] = this.#cursor ?? [wholeRoute ? this.#position : x.origin, y.origin];
    this.#moveTo(column + move[0] * stride, row + move[1] * stride);
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  #moveTo(column, row) {
    if (!this.#route) return;
    const { x, y, point } = this.#route.grid;
    column = Math.min(Math.max(column, 0), x.cells - 1);
    row = Math.min(Math.max(row, 0), y.cells - 1);
    const at = point(this.#position, column, row);
    if (!at) return;
    this.#cursor = [column, row];
    this.#position = at.position;
    this.#update();
  }

  #update() {
    if (!this.#route) return;
    const { grid: { x, y, point, wholeRoute }, listener } = this.#route;
    const [column, row] = this.#cursor ?? [this.#position, 0];
    this.#area.style.setProperty("--x", centre(x, column));
    this.#area.style.setProperty("--y", centre(y, row));
    this.#area.style.setProperty("--column", `${100 / x.cells}%`);
    show("map-cursor", this.#cursor !== null);
    show("map-column", wholeRoute);
    listener(this.#position, this.#cursor && point(this.#position, column, row));
  }
}
