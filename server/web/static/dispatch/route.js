// One route: its summary, its stops, and the server's decision for a chosen state.

/** @import { Policy } from "../policy/types.js" */
/** @import { Point } from "./grid.js" */
/** @import { Summary } from "./types.js" */
import { decide, getPolicyFile, getRoute } from "../api.js";
import { element, fill, find, messageOf, show } from "../dom.js";
import { decodePolicy } from "../policy/file.js";
import { ACTION_NAMES, customerName, named, quantity, stepItems } from "../words.js";
import { DecisionMap } from "./map.js";
import { markStop, showStops } from "./stops.js";

// A held arrow key asks once, for the state where it comes to rest.
const SETTLE_MS = 80;
const map = new DecisionMap();

let newestRoute = 0, newestQuestion = 0;

/** @param {string} id Empty for none. */
export async function showRoute(id) {
  const turn = ++newestRoute;
  newestQuestion++;
  fill("route-problem");
  show("welcome", id === "");
  show("route", false);
  if (id === "") return;
  try {
    const { route, summary } = await getRoute(id);
    const policy = decodePolicy(await getPolicyFile(id, summary.revision));
    if (turn !== newestRoute) return;
    show("route", true);
    showSummary(summary, policy);
    showStops(route, policy, (position) => map.turnTo(position));
    map.open(policy, (position, point) => ask(summary, policy, position, point));
    find("route-name", HTMLElement).focus();
  } catch (error) {
    if (turn !== newestRoute) return;
    fill("route-problem", messageOf(error), " ", element("button", { className: "quiet", onclick: () => showRoute(id) }, "Try again"));
  }
}

/**
 * @param {Summary} summary
 * @param {Policy} policy
 */
function showSummary(summary, { capacity, unit, cost_unit }) {
  const figures = {
    "Mean cost of a day": quantity(summary.expected_cost, cost_unit),
    "First load": quantity(summary.initial_load, unit),
    "Capacity": quantity(capacity, unit),
    "Customers": String(summary.customer_count),
  };
  fill("route-name", named(summary.name || summary.route_id));
  fill("route-revision", named(summary.route_id), ` · revision ${summary.revision}`);
  fill("figures", ...Object.entries(figures).map(([label, value]) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, value))));
  fill("warnings", ...summary.warnings.map((warning) => element("li", {}, warning)));
  find("drive-route", HTMLAnchorElement).href = `#/drive/${encodeURIComponent(summary.route_id)}`;
}

/**
 * @param {Summary} summary
 * @param {Policy} policy
 * @param {number} position
 * @param {Point | null} point Null until a state is chosen.
 */
async function ask({ route_id, revision }, policy, position, point) {
  const turn = ++newestQuestion, stop = policy.stops[position];
  markStop(position);
  fill("map-title", "After ", named(customerName(stop)));
  if (!point) {
    fill("answer", element("p", { className: "muted" }, "Click a state on the map, or use the arrow keys there, to ask the server what to do."));
    return;
  }
  await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  if (turn !== newestQuestion) return;
  const answer = await decide({ route_id, revision, customer: stop.id, z: point.z, r: point.r }).then(
    (decision) => [element("h4", {}, ACTION_NAMES[decision.action]), element("ol", { className: "steps" }, ...stepItems(decision.steps, policy.unit))],
    (error) => [element("p", { className: "problem" }, messageOf(error))]);
  if (turn === newestQuestion) fill("answer", element("p", { className: "muted" }, describe(policy, point)), ...answer);
}

/**
 * @param {Policy} policy
 * @param {Point} point
 */
function describe({ layout, unit }, { z, r }) {
  const goods = z < 0 ? `${quantity(-z, unit)} still owed` : `${quantity(z, unit)} of goods left`;
  const space = r < 0 ? `${quantity(-r, unit)} that did not fit` : `${quantity(r, unit)} of free space`;
  return `With ${{ LAYOUT_GOODS: goods, LAYOUT_SPACE: space, LAYOUT_GOODS_AND_SPACE: `${goods} and ${space}` }[layout]}:`;
}
