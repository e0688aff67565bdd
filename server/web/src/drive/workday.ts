// One day as its driver holds it. Each action becomes events, the last of which carries the
// advice that follows; everything on the screen is added up from those events.

import { create } from "@bufbuild/protobuf";
import { computed } from "@preact/signals";
import { fold } from "../day/fold";
import { type Draft, effective, millis, refTo, skipped, stamp, timeAfter } from "../day/log";
import { handedOver, leadingTo, leavingWith, loadsOf, returnsTo, withoutFirstStep } from "../day/steps";
import { type Day, type Event, DayState } from "../gen/restock/v1/day_service_pb";
import { type Decision, Action, DecisionSchema, StepKind } from "../gen/restock/v1/policy_service_pb";
import { type Amounts, type Customer, type Site, AmountsSchema } from "../gen/restock/v1/route_pb";
import { DEPOT, siteOf } from "../route/places";
import { amountOf, amountsOf, excess, isSame, possible } from "../route/vehicle";
import type { Adviser } from "./adviser";
import { type DayKey, type Shelf, DRIVER } from "./shelf";

type Advise = (day: Day, events: Event[]) => Decision | undefined | Promise<Decision | undefined>;

const NO_ADVICE: Advise = () => undefined;

/** Its methods must not overlap; Session runs them one at a time. */
export class Workday {
  readonly events = computed(() => this.shelf.eventsOf(this.key));
  readonly day = computed(() => fold(this.events.value));
  /** The events of the driver's last action, which share their time. */
  readonly lastAction = computed(() => {
    const own = effective(this.events.value).filter(isDrivers);
    return own.filter((event) => millis(event) === millis(own[own.length - 1]));
  });

  constructor(
    readonly key: DayKey,
    readonly adviser: Adviser,
    private readonly shelf: Shelf,
  ) {}

  get route() {
    return this.adviser.whole.route;
  }

  get started() {
    return this.lastAction.value.length > 0;
  }

  /** Whether anybody has chosen the day's stops. */
  get chosen() {
    return effective(this.events.value).some(({ kind }) => kind.case === "chosen");
  }

  start() {
    const { stops, saved } = this.adviser.whole;
    return this.#act(this.chosen ? [] : [{ kind: { case: "chosen", value: { routeRevision: saved.revision, stops, tentative: true } } }]);
  }

  /** Leaves a site, by default the advised one with the advised load. */
  leaveSite(load?: Amounts) {
    const { advice, onBoard } = this.day.value;
    if (!advice) return this.#act([]);
    const [step] = advice.steps;
    const left = load ?? leavingWith(this.route, step, onBoard);
    return this.#act([{ kind: { case: "siteVisit", value: { site: step.place, onBoard: left } } }], () => withoutFirstStep(advice));
  }

  /** Corrects the load that the vehicle left the last site with. */
  correctLoad(onBoard: Amounts) {
    const last = effective(this.events.value).findLast(({ kind }) => kind.case === "siteVisit");
    const { at: site, advice } = this.day.value;
    return this.#act(
      [{ replaces: last && refTo(last), kind: { case: "siteVisit", value: { site, onBoard } }, advice: last?.advice }, {}],
      () => advice,
    );
  }

  /** Takes all that the customer wants and has. What cannot change hands now is owed. */
  serve(customer: string, wanted: Amounts) {
    const { onBoard, visits } = this.day.value;
    const handed = possible(this.route, onBoard, wanted);
    const draft: Draft = visits.some((visit) => visit.customer === customer)
      ? { kind: { case: "returnVisit", value: { customer, handedOver: handed } } }
      : { kind: { case: "visit", value: { customer, wanted, handedOver: isSame(this.route, wanted, handed) ? undefined : handed } } };
    return this.#act([draft], (day, events) => this.adviser.atCustomer(day, this.owedTo(customer, events)));
  }

  /** Finishes at the customer that was left short, as far as the load allows. */
  finishReturn() {
    const { advice, onBoard } = this.day.value;
    if (!advice) return this.#act([]);
    const [step] = advice.steps;
    const handed = possible(this.route, onBoard, handedOver(step));
    const goods = (amounts?: Amounts) => amountsOf(this.route, (item) => (item.flow === "delivery" ? amountOf(amounts, item) : 0));
    return this.#act([{ kind: { case: "returnVisit", value: { customer: step.place, handedOver: handed } } }], (day, events) =>
      isSame(this.route, handed, handedOver(step)) && isSame(this.route, goods(day.onBoard), goods(loadsOf(step)))
        ? withoutFirstStep(advice)
        : this.adviser.atCustomer(day, this.owedTo(step.place, events)),
    );
  }

  closed(customer: string) {
    return this.#act([skipped(customer, true)], (day) => this.adviser.atCustomer(day));
  }

  skip(customer: string) {
    return this.#act([skipped(customer)]);
  }

  /** Puts a stop before another, or last. It may be new, skipped, or one that is still owed something. */
  place(customer: string, before = "", added?: Customer) {
    const { visits, advice } = this.day.value;
    const again = visits.some((visit) => visit.customer === customer);
    // Its new place takes that of the return to it.
    return this.#act(
      [{ kind: { case: "placed", value: { customer, before, added, again } } }],
      returnsTo(advice) === customer ? this.#withoutTrip : this.#anew,
    );
  }

  /** The vehicle is at a site where it was not sent. */
  arriveAt(site: Site) {
    return this.#act([], (day) => (day.at === "" && site.id === DEPOT ? this.adviser.inTheMorning(day) : this.adviser.atSite(day, site)));
  }

  /** Leaves out the advised trip to a site, or back to a customer. */
  goOn() {
    return this.#act([], this.#withoutTrip);
  }

  /** Parks at the depot, and skips any stops that remain. */
  end() {
    const parked: Draft = { kind: { case: "siteVisit", value: { site: DEPOT, onBoard: {} } } };
    return this.#act([...this.day.value.remaining.map((stop) => skipped(stop)), parked, { kind: { case: "ended", value: {} } }], NO_ADVICE);
  }

  async undo() {
    this.adviser.forgetPace();
    await this.#act(
      this.lastAction.value.map((event) => ({ replaces: refTo(event) })),
      NO_ADVICE,
    );
    await this.catchUp();
  }

  /** Advises anew if a dispatcher has changed the stops since the last advice, and says whether it did. */
  async catchUp(arrived: Event[] = []) {
    const { state, advice, remaining } = this.day.value;
    const last = effective(this.events.value).findLast((event) => event.advice ?? !isDrivers(event));
    const holds = last?.advice && advice?.nextCustomer === (remaining.at(0) ?? DEPOT) && arrived.every(isDrivers);
    if (!this.started || state === DayState.ENDED || holds) return false;
    // With the time of the last action, so that an undo passes over it.
    await this.#act([], undefined, millis(this.lastAction.value[0]));
    return true;
  }

  /** What a customer is still to get, or to hand over. */
  owedTo(customer: string, events = this.events.value) {
    let owed = create(AmountsSchema);
    for (const { kind } of effective(events)) {
      if (kind.case === "visit" && kind.value.customer === customer)
        owed = excess(this.route, kind.value.wanted, kind.value.handedOver ?? kind.value.wanted);
      if (kind.case === "returnVisit" && kind.value.customer === customer) owed = excess(this.route, owed, kind.value.handedOver);
    }
    return owed;
  }

  /** Whether the last place that the vehicle was at is a site. */
  leftSiteLast(events = this.events.value) {
    const moved = ({ kind }: Event) =>
      kind.case === "visit" || kind.case === "returnVisit" || kind.case === "siteVisit" || (kind.case === "skipped" && kind.value.closed);
    return effective(events).findLast(moved)?.kind.case === "siteVisit";
  }

  /** For a vehicle that has not moved since the last advice. */
  readonly #anew: Advise = (day, events) => {
    const { at, advice, remaining } = day;
    const loadingAt = advice?.action === Action.START && advice.steps[0]?.kind === StepKind.RELOAD ? advice.steps[0].place : undefined;
    if (at === "") return this.adviser.inTheMorning(day);
    if (loadingAt) return this.adviser.atSite(day, siteOf(this.route, loadingAt));
    if (this.leftSiteLast(events)) return leadingTo(advice ?? create(DecisionSchema), remaining.at(0));
    return this.adviser.atCustomer(day, returnsTo(advice) ? this.owedTo(at, events) : undefined);
  };

  readonly #withoutTrip: Advise = (day, events) => {
    const { advice = create(DecisionSchema), remaining } = day;
    return returnsTo(advice) && !this.leftSiteLast(events)
      ? this.adviser.atCustomer(day)
      : leadingTo({ ...advice, steps: [] }, remaining.at(0));
  };

  async #act(drafts: Draft[], advise = this.#anew, time = timeAfter(this.events.value)) {
    const known = this.events.value;
    const { adviser, key, shelf } = this;
    const events = stamp(drafts.length > 0 ? drafts : [{}], shelf.source, known, time);
    const all = [...known, ...events];
    events[events.length - 1].advice = await advise(fold(all), all);
    await shelf.put(
      events.map((event) => ({ ...key, event, sent: false })),
      { ...key, whole: adviser.whole.saved, today: adviser.today?.saved },
    );
  }
}

function isDrivers({ source }: Event) {
  return source.startsWith(`${DRIVER}-`);
}
