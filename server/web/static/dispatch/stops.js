// A route's stops. They are radio buttons: one stop for the Tab key, however many there are.

/** @import { Policy } from "../policy/types.js" */
/** @import { Customer, Law, Route } from "./types.js" */
import { element, find } from "../dom.js";
import { customerName, named, quantity } from "../words.js";

const list = find("stops", HTMLElement);

/**
 * @param {Route} route
 * @param {Policy} policy
 * @param {(position: number) => void} onChoose
 */
export function showStops(route, policy, onChoose) {
  /** @type {(customer: Customer, position: number) => HTMLElement} */
  const row = (customer, position) =>
    element("label", {},
      element("input", { type: "radio", name: "stop", onchange: () => onChoose(position) }),
      element("span", { className: "position" }, String(position + 1)),
      element("span", {},
        element("strong", {}, named(customerName(policy.stops[position]))),
        element("small", {}, demands(customer, policy.unit)),
        element("small", {}, legs(customer, policy.cost_unit))));
  list.replaceChildren(...route.customers.map(row));
  list.scrollTop = 0;
}

/** @param {number} position */
export function markStop(position) {
  const button = list.querySelectorAll("input")[position];
  if (button.checked) return;
  button.checked = true;
  list.scrollTop = (button.parentElement?.offsetTop ?? 0) - list.clientHeight / 2;
}

/**
 * @param {Customer} customer
 * @param {string} unit
 */
function legs({ to_depot, to_next }, unit) {
  const depot = `Depot ${quantity(to_depot, unit)}`;
  return to_next === undefined ? depot : `${depot} · next ${quantity(to_next, unit)}`;
}

/**
 * @param {Customer} customer
 * @param {string} unit
 */
function demands({ delivery, pickup, joint }, unit) {
  const [takes, returns] = joint.length > 0
    ? [range(joint.map((outcome) => outcome.delivery), unit), range(joint.map((outcome) => outcome.pickup), unit)]
    : [delivery, pickup].map((law) => law && usualAmount(law, unit) + (law.zero_probability > 0 ? " or nothing" : ""));
  if (takes && returns) return `Deliver ${takes} · collect ${returns}`;
  if (takes) return `Deliver ${takes}`;
  return returns ? `Collect ${returns}` : "Nothing to deliver or collect";
}

/**
 * @param {Law} law
 * @param {string} unit
 */
function usualAmount({ fixed, table, uniform, gamma, binomial, ...others }, unit) {
  if (fixed !== undefined) return quantity(fixed, unit);
  if (table) return range(table.values, unit);
  if (uniform) return range([uniform.low, uniform.high], unit);
  let mean = (others.normal ?? others.lognormal ?? others.poisson ?? others.negative_binomial)?.mean ?? 0;
  if (gamma) mean = gamma.mean === undefined ? gamma.shape / gamma.rate : gamma.mean;
  if (binomial) mean = binomial.trials * binomial.probability;
  return `about ${quantity(Number(mean.toPrecision(3)), unit)}`;
}

/**
 * @param {number[]} values
 * @param {string} unit
 */
function range(values, unit) {
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  return low === high ? quantity(low, unit) : `${quantity(low)} to ${quantity(high, unit)}`;
}
