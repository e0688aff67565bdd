// What to do next, from where the vehicle stands. The rules are those of the Go client's
// Workday; docs/app-developer.md has them.

import { leadingTo, leavingWith, loadsOf, returnsTo, siteStep } from "../day/steps";
import type { Day } from "../gen/restock/v1/day_service_pb";
import { type Decision, Action, StepKind } from "../gen/restock/v1/policy_service_pb";
import type { Amounts, Site } from "../gen/restock/v1/route_pb";
import type { Plan } from "./plan";

/** Plans the stops that remain from a place, which is empty in the morning. It gives undefined if the server cannot. */
export type Planner = (day: Day, at: string) => Promise<Plan | undefined>;

export class Adviser {
  /**
   * @param whole The route's own policy.
   * @param today The day's latest plan.
   */
  constructor(
    public whole: Plan,
    public today: Plan | undefined,
    private readonly planner: Planner,
  ) {}

  /** At a customer, after what could change hands has done so. */
  async atCustomer(day: Day, owing?: Amounts): Promise<Decision> {
    if (day.remaining[0] === day.at) return this.#borrow(day, owing);
    // A plan cannot have a customer twice. One that is put off joins it at the next stop.
    const remaining = day.remaining.filter((stop) => stop !== day.at);
    const held = this.today;
    const fits = held?.endsWith([day.at, ...remaining]) && (day.visits.length < held.saved.goodFor || remaining.length === 0);
    const plan = fits ? held : await this.#replan({ ...day, remaining }, day.at);
    return plan ? plan.after(day.at, day.onBoard, owing) : this.#borrow(day, owing);
  }

  /** Before the vehicle has left the depot. */
  async inTheMorning(day: Day): Promise<Decision> {
    const next = day.remaining.at(0);
    const plan =
      (next === undefined ? undefined : await this.#replan(day, "")) ?? this.#plans().find(({ stops }) => stops[0] === next) ?? this.whole;
    return leadingTo(plan.start(), next);
  }

  /** At a site, before loading. Like the morning's, this advice is a start: its first step is where the vehicle stands. */
  async atSite(day: Day, site: Site): Promise<Decision> {
    const { advice, onBoard, remaining } = day;
    const { route } = this.whole;
    const next = remaining.at(0);
    const startingHere = (then: Decision, wished?: Amounts) => ({
      ...then,
      action: Action.START,
      steps: [siteStep(route, site, wished, onBoard), ...then.steps],
    });

    if (advice && returnsTo(advice)) {
      // The site stands in for the advised ones, if it can do all that they would.
      const ahead = advice.steps.slice(
        0,
        advice.steps.findIndex(({ kind }) => kind === StepKind.RETURN),
      );
      const rest = advice.steps.filter(
        (step) => !ahead.includes(step) || (step.place !== site.id && (site.does === "load" || site.does === "unload")),
      );
      return startingHere(leadingTo({ ...advice, steps: rest }, next), loadsOf(ahead.at(-1) ?? advice.steps[0]));
    }
    if (site.does === "unload" || next === undefined) {
      const then = this.#borrow({ ...day, onBoard: leavingWith(route, siteStep(route, site, undefined, onBoard), onBoard) });
      return startingHere({ ...then, steps: then.steps.filter(({ kind, place }) => kind !== StepKind.RELOAD || place !== site.id) });
    }
    const fresh = (await this.#replan(day, site.id))?.start() ?? this.#whenEmpty(day) ?? this.whole.start();
    const load = fresh.steps.findLast(({ kind }) => kind === StepKind.RELOAD);
    return startingHere(leadingTo({ ...fresh, steps: [] }, next), load && loadsOf(load));
  }

  /** A plan that followed the pace of a visit must not outlive that visit's undoing. */
  forgetPace() {
    if (this.today && this.whole.route.learn) this.today.saved.goodFor = 0;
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
    const next = remaining.at(0);
    const plans = this.#plans();
    const tables = [
      ...plans.map((plan) => ({ plan, stop: plan.stopBefore(next) })),
      ...plans.map((plan) => ({ plan, stop: plan.stops.slice(0, -1).find((stop) => stop === at) })),
    ];
    const { plan = this.whole, stop = this.whole.stops[0] } = tables.find((table) => table.stop !== undefined) ?? {};
    const advice = plan.after(stop, onBoard, owing);
    const steps = advice.steps.map((step) =>
      step.kind === StepKind.RETURN ? { ...step, place: at, name: "", location: undefined } : step,
    );
    return leadingTo({ ...advice, customer: at, steps }, next);
  }
}
