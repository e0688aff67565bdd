// Answers reports from a policy file, as docs/policy-file.md lays down. This folder
// needs neither a browser nor Node: the page and examples/node both import it.

/** @import { Cargo, Decision, Move, Policy, Report, Step, Vehicle } from "./types.js" */
import { choose } from "./lookup.js";
import { amounts, chooseProducts } from "./products.js";
import { amount } from "./rows.js";
import { Refusal, readCargo, readState, sum } from "./state.js";
import { DEPOT, firstSteps, stepsAfter } from "./steps.js";
import { byHold, byProduct, loadsByName, vehicleOf } from "./vehicle.js";

export { Refusal };

/**
 * Gives the server's answer, but without revisions and policy_id, or throws a Refusal.
 * @param {Policy} policy
 * @param {Report} report
 * @returns {Decision}
 */
export function decide(policy, report) {
  const { customer, request_id = "" } = report;
  if (!customer) throw new Refusal("customer", `is required; "${DEPOT}" starts a day`);
  const position = policy.stops.findIndex(({ id }) => id === customer);
  if (position < 0 && customer !== DEPOT) throw new Refusal("customer", `the route has no customer "${customer}"`, "CUSTOMER_NOT_FOUND");

  const vehicle = vehicleOf(policy), next = policy.stops.at(position + 1);
  checkForm(vehicle, report);
  const { cargo, move, steps } = position < 0 ? start(policy, vehicle) : answer(policy, vehicle, position, report);
  const { action, loads = [], extra_trips = 0 } = move, left = cargo.holds.map(({ left }) => left);
  return {
    route_id: policy.route_id, revision: 0, latest_revision: 0, customer, request_id,
    action, theta: sum(loads), owed: sum(cargo.owed), left: sum(left), extra_trips,
    next_customer: next?.id ?? DEPOT, final: !next, steps,
    loads: loadsByName(vehicle, loads), owed_goods: byProduct(vehicle, cargo.owed), left_material: byHold(vehicle, left), policy_id: "",
  };
}

/**
 * Refuses a report in the form of the other kind of route, and a start that has amounts.
 * @param {Vehicle} vehicle
 * @param {Report} report
 */
function checkForm({ named }, report) {
  const number = /** @type {const} */ (["z", "r"]).find((field) => report[field] !== undefined);
  const map = /** @type {const} */ (["goods", "space"]).find((field) => Object.keys(report[field] ?? {}).length > 0);
  const given = number ?? map;
  if (given && report.customer === DEPOT) throw new Refusal(given, `"${DEPOT}" starts a day and takes no amounts`);
  if (number && named) throw new Refusal(number, "this route has compartments, so report goods and space instead");
  if (map && !named) throw new Refusal(map, "this route has no compartments, so report z and r instead");
}

/** @typedef {{cargo: Cargo, move: Move, steps: Step[]}} Answer */

/**
 * @param {Policy} policy
 * @param {Vehicle} vehicle
 * @returns {Answer}
 */
function start(policy, vehicle) {
  const rules = rulesOf(policy), loads = rules ? amounts(vehicle, rules.initial_loads) : [amount(policy, policy.initial_load)];
  return { cargo: { goods: [], owed: [], holds: [] }, move: { action: "ACTION_START", loads }, steps: firstSteps(policy, vehicle, loads) };
}

/**
 * @param {Policy} policy
 * @param {Vehicle} vehicle
 * @param {number} position
 * @param {Report} report
 * @returns {Answer}
 */
function answer(policy, vehicle, position, report) {
  const rules = rulesOf(policy), cargo = vehicle.named ? readCargo(vehicle, report) : readNumbers(policy, report);
  const move = rules ? chooseProducts(rules, vehicle, position, cargo) : choose(policy, position, cargo.holds[0]);
  return { cargo, move, steps: stepsAfter(policy, vehicle, position, cargo, move) };
}

/**
 * One product has tables instead of rules, whether or not its compartment is named.
 * @param {Policy} policy
 */
function rulesOf(policy) {
  return policy.levels === 0 ? policy.products : null;
}

/**
 * @param {Policy} policy
 * @param {Report} report
 * @returns {Cargo}
 */
function readNumbers({ capacity }, { z, r }) {
  if (z === undefined) throw new Refusal("z", "is required");
  if (r === undefined) throw new Refusal("r", "is required");
  const state = readState(z, r, capacity);
  return { goods: [state.goods], owed: [state.owed], holds: [state] };
}
