// Unpacks a table of format 2: "Curves" in docs/policy-file.md.

/** @import { Band } from "./types.js" */
import { Cursor } from "./wire.js";

const MAX_BREAKPOINTS = 2 ** 26, ESCAPE = 15;

/** Unpacks the tables of one policy, within one budget. */
export class Unpacker {
  #budget = MAX_BREAKPOINTS;

  /**
   * @param {number} rows The most rows of a table.
   * @param {number} levels The highest breakpoint.
   */
  constructor(rows, levels) {
    this.rows = rows;
    this.levels = levels;
  }

  /** @param {Uint8Array} bytes */
  bands(bytes) {
    /** @type {Band[]} */
    const bands = [];
    for (let cursor = new Cursor(bytes), end = 0; !cursor.done; ) {
      const first_row = end + cursor.varint(), rows = cursor.varint(), width = cursor.varint();
      end = first_row + rows;
      this.#budget -= rows * width;
      if (rows * width === 0 || end > this.rows || this.#budget < 0) throw new Error("a band is empty or too large");
      const breakpoints = Array(rows * width).fill(0);
      for (let column = 0; column < width; column++) {
        curve(cursor, rows).forEach((value, row) => {
          const lowest = column > 0 ? breakpoints[row * width + column - 1] + 1 : 0;
          if (value < lowest || value > this.levels) throw new Error("a curve leaves its table, or meets another");
          breakpoints[row * width + column] = value;
        });
      }
      bands.push({ first_row, width, breakpoints });
    }
    return bands;
  }
}

/**
 * @param {Cursor} cursor
 * @param {number} rows
 */
function curve(cursor, rows) {
  const values = [cursor.varint()];
  /** @param {number} code */
  const unescape = (code) => (code === ESCAPE ? code + cursor.varint() : code);
  while (values.length < rows) {
    const [byte] = cursor.take(1), from = values[values.length - 1], left = rows - values.length;
    const length = unescape(byte >> 4) || left, code = unescape(byte & 15);
    if (length > left) throw new Error("a piece reaches past its band");
    const rise = code % 2 === 0 ? code / 2 : -(code + 1) / 2;
    for (let i = 1; i <= length; i++) values.push(from + Math.floor((2 * rise * i + length) / (2 * length)));
  }
  return values;
}
