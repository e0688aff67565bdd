// What to do next, from where the vehicle stands. The rules are those of the Go client's
// Workday; docs/app-developer.md has them.

import type { Day } from "../gen/restock/v1/day_service_pb";
import { Action, type Decision, StepKind } from "../gen/restock/v1/policy_service_pb";
import type { Amounts, Site } from "../gen/restock/v1/route_pb";
import { leadingTo, loadsOf, returnsTo, siteStep } from "../day/steps";
import { DEPOT } from "../route/places";
import type { Plan } from "./plan";

/** Plans the stops that remain from a place, which is empty in the morning. It gives undefined if the server cannot. */
export type Planner = (day: Day, at: string) => Promise<Plan | undefined>;

export class Adviser {
  /**
   * @param whole The route's own policy.
   * @param today The day's latest plan.
   */
  constructor(public whole: Plan, public today: Plan | undefined, private readonly planner: Planner) {}

  /** At a customer, after what could change hands has done so. */
  async atCustomer(day: Day, owing?: Amounts): Promise<Decision> {
    const held = this.today;
    const fits = held?.endsWith([day.at, ...day.remaining]) && (day.visits.length < held.saved.goodFor || day.remaining.length === 0);
    const plan = fits ? held : await this.#replan(day, day.at);
    return plan ? plan.after(day.at, day.onBoard, owing) : this.#borrow(day, owing);
  }

  /** At a site, before loading. */
  async atSite(day: Day, site: Site): Promise<Decision> {
    const { advice, onBoard, remaining } = day, next = remaining.at(0);
    const step = (wished?: Amounts) => siteStep(this.whole.route, site, wished, onBoard);
    if (advice && returnsTo(advice)) {
      // The site stands in for the advised one, if it can do all that that one would.
      const ahead = advice.steps.slice(0, advice.steps.findIndex(({ kind }) => kind === StepKind.RETURN));
      const rest = advice.steps.slice(site.does === "" || site.does === "both" ? ahead.length : 0);
      return leadingTo({ ...advice, steps: [step(loadsOf(ahead.at(-1) ?? advice.steps[0])), ...rest] }, next);
    }

    const plan = next === undefined ? undefined : await this.#replan(day, day.at === "" && site.id === DEPOT ? "" : site.id);
    if (plan) return plan.start();
    const fresh = this.#plans().find(({ stops }) => stops[0] === next)?.start() ?? this.#whenEmpty(day) ?? this.whole.start();
    const load = fresh.steps.findLast(({ kind }) => kind === StepKind.RELOAD);
    const { steps, ...rest } = leadingTo({ ...fresh, steps: [] }, next);
    return { ...rest, action: Action.START, steps: [step(load && next !== undefined ? loadsOf(load) : undefined), ...steps] };
  }

  async #replan(day: Day, at: string) {
    const plan = await this.planner(day, at);
    this.today = plan ?? this.today;
    return plan;
  }

  #plans() {
    return this.today ? [this.today, this.whole] : [this.whole];
  }

  /** What the tables advise a vehicle that has nothing on board, if that is to load. */
  #whenEmpty(day: Day) {
    const advice = this.#borrow({ ...day, onBoard: undefined });
    return advice.action === Action.RESTOCK ? advice : undefined;
  }

  /** With no plan for these stops, the table that leads to the next one is the nearest thing. */
  #borrow({ at, remaining, onBoard }: Day, owing?: Amounts): Decision {
    const next = remaining.at(0), plans = this.#plans();
    const tables = [
      ...plans.map((plan) => ({ plan, stop: plan.stopBefore(next) })),
      ...plans.map((plan) => ({ plan, stop: plan.stops.slice(0, -1).find((stop) => stop === at) })),
    ];
    const { plan = this.whole, stop = this.whole.stops[0] } = tables.find((table) => table.stop !== undefined) ?? {};
    const advice = plan.after(stop, onBoard, owing);
    const steps = advice.steps.map((step) => (step.kind === StepKind.RETURN ? { ...step, place: at, name: "", location: undefined } : step));
    return leadingTo({ ...advice, customer: at, steps }, next);
  }
}
