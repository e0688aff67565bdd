// Answers reports from a policy file, as docs/policy-file.md lays down. This folder
// needs neither a browser nor Node: the page and examples/node both import it.

/** @import { Choice, Decision, Policy, Report, Step } from "./types.js" */
import { amount, choose } from "./lookup.js";
import { Refusal, readState } from "./state.js";
import { DEPOT, firstSteps, stepsAfter } from "./steps.js";

/**
 * Gives the server's answer, but with revisions of 0, or throws a Refusal.
 * @param {Policy} policy
 * @param {Report} report
 * @returns {Decision}
 */
export function decide(policy, report) {
  const { customer, z, r } = report;
  if (!customer) throw new Refusal("customer", `is required; "${DEPOT}" starts a day`);
  if (customer === DEPOT) {
    if (z !== undefined || r !== undefined) {
      throw new Refusal(z === undefined ? "r" : "z", `"${DEPOT}" starts a day and takes no z or r`);
    }
    const theta = amount(policy, policy.initial_load);
    return decision(policy, report, -1, { action: "ACTION_START", theta, extra_trips: 0 }, firstSteps(policy, theta));
  }

  const position = policy.stops.findIndex(({ id }) => id === customer);
  if (position < 0) throw new Refusal("customer", `the route has no customer "${customer}"`, "CUSTOMER_NOT_FOUND");
  if (z === undefined) throw new Refusal("z", "is required");
  if (r === undefined) throw new Refusal("r", "is required");
  const state = readState(z, r, policy.capacity);
  const choice = choose(policy, position, state);
  const steps = stepsAfter(policy, position, state, choice);
  return { ...decision(policy, report, position, choice, steps), owed: state.owed, left: state.left };
}

/**
 * @param {Policy} policy
 * @param {Report} report
 * @param {number} position
 * @param {Choice} choice
 * @param {Step[]} steps
 * @returns {Decision}
 */
function decision(policy, { customer, request_id = "" }, position, choice, steps) {
  const next = policy.stops.at(position + 1);
  return {
    route_id: policy.route_id, revision: 0, latest_revision: 0, customer, request_id,
    ...choice, owed: 0, left: 0, next_customer: next?.id ?? DEPOT, final: !next, steps,
  };
}
