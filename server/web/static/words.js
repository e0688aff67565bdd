// Decisions and amounts as a driver would say them.

/** @import { Action, Step } from "./policy/types.js" */
import { element } from "./dom.js";
import { DEPOT } from "./policy/steps.js";

/** @type {Record<Action, string>} */
export const ACTION_NAMES = {
  ACTION_START: "Load and set off",
  ACTION_PROCEED: "Carry on",
  ACTION_RESTOCK: "Restock on the way",
  ACTION_ONE_TRIP: "One trip back",
  ACTION_TWO_TRIPS: "Two trips back",
  ACTION_FINISH: "Go home",
};

/**
 * Four significant digits, every whole one, and no separator that could be taken for a decimal mark.
 * @param {number} value
 * @param {string} unit
 */
export function quantity(value, unit = "") {
  const digits = String(Number(Math.abs(value) >= 1000 ? value.toFixed(0) : value.toPrecision(4)));
  return unit ? `${digits}\u00a0${unit}` : digits;
}

/** @param {{id: string, name: string}} customer */
export function customerName({ id, name }) {
  return name || `customer ${id}`;
}

/**
 * Isolated, so that a right-to-left name cannot reorder the sentence around it.
 * @param {string} name
 */
export function named(name) {
  return element("bdi", {}, name);
}

/**
 * One list item a step.
 * @param {Step[]} steps
 * @param {string} unit
 * @param {boolean} starting The vehicle is at the depot already.
 */
export function stepItems(steps, unit, starting = false) {
  return steps.map((step) => {
    const atSite = step.kind === "STEP_KIND_RELOAD" || step.kind === "STEP_KIND_END";
    const site = step.name || (step.place === DEPOT ? "the depot" : step.place);
    const place = atSite ? site : customerName({ id: step.place, name: step.name });
    const verb = step.kind === "STEP_KIND_RETURN" ? "Return to " : starting && atSite ? "Start at " : "Go to ";
    return element("li", {},
      element("strong", {}, verb, named(place)),
      element("span", {}, chores(step, unit).filter(Boolean).join("\n")));
  });
}

/**
 * @param {Step} step
 * @param {string} unit
 */
function chores({ kind, unload, deliver, collect, goods_on_departure: goods }, unit) {
  switch (kind) {
    case "STEP_KIND_RELOAD":
      return [
        unload > 0 && `Unload the ${quantity(unload, unit)} collected.`,
        goods > 0 ? `Leave with ${quantity(goods, unit)} of goods.` : "Leave empty.",
      ];
    case "STEP_KIND_RETURN":
      return [deliver > 0 && `Deliver ${quantity(deliver, unit)}.`, collect > 0 && `Collect ${quantity(collect, unit)}.`];
    case "STEP_KIND_VISIT":
      return ["Serve what you can."];
    case "STEP_KIND_END":
      return ["Unload everything. The day is done."];
  }
}
