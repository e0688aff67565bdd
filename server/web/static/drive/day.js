// A day on one revision of a route. It needs PolicyService alone, which is all that
// a driver's token allows, and it is stored after every change.

/** @import { Decision, Policy, Report } from "../policy/types.js" */
/** @import { Entry, Vehicle } from "./entry.js" */
import * as api from "../api.js";
import { decide } from "../policy/decide.js";
import { decodePolicy } from "../policy/file.js";
import { DEPOT } from "../policy/steps.js";
import { keep, recall } from "../storage.js";
import { BLANK, readEntry } from "./entry.js";

/**
 * @typedef {object} Answer
 * @property {Decision} decision
 * @property {Entry} entry What it answers.
 * @property {string} outage Why the server did not give it; empty if it did.
 */

/**
 * @typedef {object} Stored
 * @property {typeof FORMAT} format
 * @property {string} routeId
 * @property {number} revision
 * @property {string} name
 * @property {number} customers
 * @property {Vehicle} vehicle
 * @property {number} reported How many customers are behind.
 * @property {Answer[]} answers The latest few, oldest first.
 * @property {Entry} draft
 */

const FORMAT = 1, ANSWERS_KEPT = 20;
// The policy file gives the same answer, so a silent link is not worth a long wait.
const PATIENCE_WITH_POLICY_MS = 3000;

export class Day {
  /** Whether a reload would find the day as it is. */
  kept = true;

  /**
   * @param {Stored} state
   * @param {Policy | null} policy
   */
  constructor(state, policy) {
    this.state = state;
    this.policy = policy;
  }

  /** @param {string} routeId */
  static async start(routeId) {
    const decision = await api.decide({ route_id: routeId, customer: DEPOT });
    const { revision } = decision, file = await api.getPolicyFile(routeId, revision);
    const policy = decodePolicy(file), { name, capacity, unit, layout, stops } = policy;
    const day = new Day({
      format: FORMAT, routeId, revision, name, customers: stops.length, vehicle: { capacity, unit, layout },
      reported: 0, answers: [{ decision, entry: BLANK, outage: "" }], draft: BLANK,
    }, policy);
    keep("plan", null);
    day.#store();
    keep("plan", { routeId, revision, file: btoa(Array.from(file, (byte) => String.fromCharCode(byte)).join("")) });
    return day;
  }

  /** The stored day, if there is one. */
  static resume() {
    const state = /** @type {Stored | null} */ (recall("day"));
    return state?.format === FORMAT ? new Day(state, storedPolicy(state)) : null;
  }

  get latest() {
    return this.state.answers[this.state.answers.length - 1];
  }

  /** @param {Entry} draft */
  type(draft) {
    this.state.draft = draft;
    this.#store();
  }

  /** Reports the draft. If that throws, the day is as it was. */
  async report() {
    const { routeId, revision, vehicle, answers, draft: entry } = this.state, { next_customer, steps } = this.latest.decision;
    const amounts = readEntry(entry, vehicle, steps[steps.length - 1].goods_on_departure);
    const answer = await this.#ask({ route_id: routeId, revision, customer: next_customer, ...amounts });
    this.state.answers = [...answers, { ...answer, entry }].slice(-ANSWERS_KEPT);
    this.state.reported++;
    this.type(BLANK);
  }

  /** Takes the last report back, to be corrected. Asking changed nothing on the server. */
  takeBack() {
    const { entry } = this.latest;
    this.state.answers.pop();
    this.state.reported--;
    this.type(entry);
  }

  end() {
    keep("day", null);
    keep("plan", null);
  }

  /** @param {Report} report */
  async #ask(report) {
    try {
      return { decision: await api.decide(report, this.policy ? PATIENCE_WITH_POLICY_MS : undefined), outage: "" };
    } catch (error) {
      if (!(error instanceof api.LinkLost) || !this.policy) throw error;
      const { revision, latest_revision } = this.latest.decision;
      return { decision: { ...decide(this.policy, report), revision, latest_revision }, outage: error.message };
    }
  }

  #store() {
    this.kept = keep("day", this.state);
  }
}

/**
 * Null if the browser had no room for the file, or damaged it.
 * @param {Stored} day
 */
function storedPolicy({ routeId, revision }) {
  const plan = /** @type {{routeId: string, revision: number, file: string} | null} */ (recall("plan"));
  if (plan?.routeId !== routeId || plan.revision !== revision) return null;
  try {
    return decodePolicy(Uint8Array.from(atob(plan.file), (character) => character.charCodeAt(0)));
  } catch {
    return null;
  }
}
