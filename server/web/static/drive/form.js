// The fields that a driver fills in after each visit.

/** @import { Entry, Field, Vehicle } from "./entry.js" */
import { fill, find, show } from "../dom.js";
import { BLANK, FIELDS } from "./entry.js";

const ALL = FIELDS.LAYOUT_GOODS_AND_SPACE;

/** @param {Field} field */
const input = (field) => find(field, HTMLInputElement);

/**
 * @param {Entry} entry
 * @param {Vehicle} vehicle
 */
export function showEntry(entry, { layout, unit }) {
  for (const field of ALL) {
    show(`${field}-field`, FIELDS[layout].includes(field));
    fill(`${field}-unit`, unit && `(${unit})`);
    input(field).value = entry[field];
  }
  blame(null);
}

export function typedEntry() {
  const entry = { ...BLANK };
  for (const field of ALL) entry[field] = input(field).value;
  return entry;
}

/**
 * Marks the field that needs another look, and puts the cursor there.
 * @param {Field | null} culprit
 */
export function blame(culprit) {
  for (const field of ALL) input(field).ariaInvalid = String(field === culprit);
  if (culprit) input(culprit).focus();
}

/**
 * An entry in one line, for checking after it is sent.
 * @param {Entry} entry
 * @param {string} unit
 */
export function entryInWords(entry, unit) {
  const labels = { goods: "of goods", collected: "collected", owed: "not delivered", left: "not collected" };
  return ALL.filter((field) => entry[field].trim() !== "")
    .map((field) => [entry[field].trim(), unit, labels[field]].filter(Boolean).join(" "))
    .join(", ");
}
