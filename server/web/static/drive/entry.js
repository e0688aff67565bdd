// Turns what a driver types into a report's z and r.

/** @import { Layout } from "../policy/types.js" */
import { WEIGHING_ERROR } from "../policy/state.js";
import { quantity } from "../words.js";

/** @typedef {"goods" | "collected" | "owed" | "left"} Field */
/** @typedef {Record<Field, string>} Entry The form's fields, as typed. */
/** @typedef {{capacity: number, unit: string, layout: Layout}} Vehicle */

/** @type {Readonly<Entry>} */
export const BLANK = { goods: "", collected: "", owed: "", left: "" };

/** @type {Record<Layout, Field[]>} */
export const FIELDS = {
  LAYOUT_GOODS_AND_SPACE: ["goods", "collected", "owed", "left"],
  LAYOUT_GOODS: ["goods", "owed"],
  LAYOUT_SPACE: ["collected", "left"],
};

export class BadEntry extends Error {
  /**
   * @param {Field} field
   * @param {string} message
   */
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

/**
 * @param {Entry} entry
 * @param {Vehicle} vehicle
 * @param {number} arrivedWith Goods on arrival, which stay on board on a route without deliveries.
 */
export function readEntry(entry, { capacity, unit, layout }, arrivedWith) {
  const most = capacity * (1 + WEIGHING_ERROR);
  /** @param {Field} field */
  const read = (field) => readAmount(field, entry[field], capacity);
  const owed = read("owed") ?? 0, left = read("left") ?? 0;

  // A shortfall says what is on board: no goods, or no space.
  const goods = layout === "LAYOUT_SPACE" ? arrivedWith : read("goods") ?? (owed > 0 ? 0 : null);
  if (goods === null) throw new BadEntry("goods", "Enter the goods on board, or 0 if there are none.");
  const collected = layout === "LAYOUT_GOODS" ? 0 : read("collected") ?? (left > 0 ? Math.max(capacity - goods, 0) : null);
  if (collected === null) throw new BadEntry("collected", "Enter what you have collected, or 0 if there is nothing.");

  if (goods + collected > most) {
    throw new BadEntry(goods > most ? "goods" : "collected",
      `That makes ${quantity(goods + collected, unit)} on board, and the vehicle holds ${quantity(capacity, unit)}.`);
  }
  if (owed > 0 && goods > 0) {
    throw new BadEntry("goods", "Hand over the goods on board first. Then enter 0 here, and what is still missing below.");
  }
  const space = Math.max(capacity - goods - collected, 0);
  if (left > 0 && left <= space) {
    throw new BadEntry("left", `There is room for ${quantity(space, unit)}, so this should fit. Check what is on board.`);
  }
  return { z: owed > 0 ? -owed : goods, r: left > 0 ? -left : space };
}

/**
 * Takes a decimal point or comma, and spaces between thousands. Null if blank.
 * @param {Field} field
 * @param {string} typed
 * @param {number} capacity
 */
function readAmount(field, typed, capacity) {
  const text = typed.normalize("NFKC").trim().replace(/(?<=\d)\s(?=\d{3}(\D|$))/g, "");
  if (text === "") return null;
  if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)) throw new BadEntry(field, "Enter a plain amount, such as 2.5 or 2,5.");
  // 1,250 is plainly decimal in a 6 t truck, but could be meant either way in a 900 kg van.
  const thousands = /^[1-9]\d{0,2}[.,]\d{3}$/.test(text) && Number(text.replace(/[.,]/, ""));
  if (thousands && thousands <= 10 * capacity) {
    throw new BadEntry(field, `${text} can be read in two ways. Enter ${thousands}, or ${text}0 if you mean decimals.`);
  }
  return Number(text.replace(",", "."));
}
