// Opens a route's day from the device, and keeps it in step with the server.

import { signal } from "@preact/signals";
import { type Api, PATIENT } from "../api/client";
import { reasonOf, unlessMissing } from "../api/errors";
import { watch } from "../api/watch";
import { fold } from "../day/fold";
import { idOf } from "../day/log";
import { type Day, type Event, DayState } from "../gen/restock/v1/day_service_pb";
import { localDate } from "../numbers";
import { Adviser } from "./adviser";
import { type Courier, type LinkState, apiFor, stateAfter } from "./link";
import { Plan } from "./plan";
import { adoptReleasedDay } from "./released";
import type { DayKey, Shelf } from "./shelf";
import { Workday } from "./workday";

/** A driver is waiting, and the tables in hand give a fair answer. Loading in the morning can wait longer. */
const PLAN_PATIENCE_MS = 3000;
const MORNING_PATIENCE_MS = 10_000;

export class Session {
  /** Absent until the route has been fetched once. */
  readonly workday = signal<Workday | undefined>(undefined);
  readonly link = signal<LinkState>("up");
  readonly routeMissing = signal(false);
  readonly busy = signal(false);
  /** What the driver should be told, until the next action. */
  readonly notice = signal<"changed" | "undone" | "failed" | undefined>(undefined);

  readonly #api: Api;
  #key: DayKey;
  #queue = Promise.resolve();
  #unwatch?: () => void;
  #closed = false;
  /** Fetches overlap. They are numbered, so that a late reply cannot undo a newer one. */
  readonly #fetches = { begun: 0, applied: 0 };

  constructor(
    readonly routeId: string,
    readonly shelf: Shelf,
    readonly courier: Courier,
  ) {
    this.#api = apiFor(routeId);
    this.#key = this.#firstOfToday();
    void this.#inTurn(() => this.#resume());
  }

  close() {
    this.#closed = true;
    this.#unwatch?.();
  }

  /** Runs one of the driver's actions. A tap during another action is dropped. */
  async act(action: (workday: Workday) => Promise<unknown>) {
    if (this.busy.value) return;
    this.busy.value = true;
    const before = this.workday.value?.day.value.advice;
    await this.#inTurn(async () => {
      const workday = this.workday.value;
      // If a dispatcher's change got in first, the tap was meant for another screen.
      if (!workday || workday.day.value.advice?.nextCustomer !== before?.nextCustomer) return;
      this.notice.value = undefined;
      await action(workday);
    });
    this.busy.value = false;
    this.courier.send();
  }

  async start() {
    // The app may have been open since yesterday.
    if (this.#key.date !== localDate()) return this.nextDay();
    await this.act((workday) => workday.start());
  }

  undo() {
    return this.act(async (workday) => {
      await workday.undo();
      this.notice.value = "undone";
    });
  }

  /** Moves on to today, or to another round if today's is over. */
  nextDay() {
    const { dayId, date } = this.#key;
    const round = Number(dayId.split(".").at(1) ?? 1);
    return this.act((old) =>
      this.#begin(date === localDate() ? { ...this.#key, dayId: `${date}.${round + 1}` } : this.#firstOfToday(), old.adviser.whole),
    );
  }

  #firstOfToday(): DayKey {
    return { routeId: this.routeId, dayId: localDate(), date: localDate() };
  }

  async #resume() {
    const saved = await this.shelf.dayOf(this.routeId);
    if (!saved) return this.#watch();
    const { whole, today, ...key } = saved;
    const { state } = fold(this.shelf.eventsOf(key));
    // A shift may run past midnight.
    const goesOn = key.date === localDate() || state === DayState.UNDER_WAY;
    await this.#begin(goesOn ? key : this.#key, new Plan(whole), goesOn && today ? new Plan(today) : undefined);
  }

  async #begin(key: DayKey, whole: Plan, today?: Plan) {
    this.#key = key;
    await this.#hold(whole, today);
    await this.shelf.tidy(key);
    this.#watch();
  }

  async #hold(whole: Plan, today?: Plan) {
    await this.shelf.put([], { ...this.#key, whole: whole.saved, today: today?.saved });
    this.workday.value = new Workday(this.#key, new Adviser(whole, today, (day, at) => this.#plan(day, at)), this.shelf);
  }

  async #plan({ remaining: stops, added, visits }: Day, at: string) {
    if (this.link.value !== "up") return undefined;
    const { routeId, date } = this.#key;
    const revision = this.workday.value?.adviser.whole.saved.revision;
    const patience = AbortSignal.timeout(at === "" ? MORNING_PATIENCE_MS : PLAN_PATIENCE_MS);
    // Whatever the reason, the tables in hand answer instead.
    return Plan.ofDay(this.#api, { routeId, revision, date, at, stops, added, visits }, patience).catch(() => undefined);
  }

  #watch() {
    this.#unwatch?.();
    if (this.#closed) return;
    const key = this.#key;
    let behind = true;
    let fetching = false;
    const refresh = async () => {
      [behind, fetching] = [false, true];
      await this.#fetch(key).catch((error: unknown) => {
        behind = true;
        this.routeMissing.value = reasonOf(error) === "ROUTE_NOT_FOUND";
        if (!this.routeMissing.value) this.link.value = stateAfter(error);
      });
      fetching = false;
    };
    this.#unwatch = watch({
      open: (signal) => {
        behind = true;
        if (key.date !== localDate() && this.workday.value?.day.value.state === DayState.PLANNED) void this.nextDay();
        return this.#api.days.watchDays({ routeId: key.routeId, dayId: key.dayId }, { signal });
      },
      message: ({ day }) => {
        this.link.value = "up";
        this.courier.send();
        const known = this.shelf.entriesOf(key);
        // Events in the outbox may have arrived or not.
        const news = day && (day.eventCount > known.length || day.eventCount < known.filter(({ sent }) => sent).length);
        if (news || (behind && !fetching)) void refresh();
      },
      broken: (error) => (this.link.value = stateAfter(error)),
    });
  }

  /** Takes in what others have written, and the route that the day is drawn from. */
  async #fetch(key: DayKey) {
    const number = ++this.#fetches.begun;
    const held = this.workday.value;
    // The reply need not have what the server takes after this moment.
    const taken = this.shelf.entriesOf(key).flatMap(({ event, sent }) => (sent ? event : []));
    const stored = await this.#api.days.getDay(key, PATIENT).catch(unlessMissing);
    const events = stored?.events ?? [];
    const load = (revision: number) => Plan.ofRoute(this.#api, this.routeId, revision, AbortSignal.timeout(PATIENT.timeoutMs));
    const { routeRevision } = fold([...(held?.events.value ?? []), ...events]);
    const settled = held?.started && held.adviser.whole.saved.revision === routeRevision;
    const whole = settled ? undefined : ((await load(routeRevision).catch(unlessMissing)) ?? (held?.started ? undefined : await load(0)));

    await this.#inTurn(async () => {
      if (key !== this.#key || number < this.#fetches.applied) return;
      this.#fetches.applied = number;
      this.routeMissing.value = false;
      const current = this.workday.value;
      const known = current?.events.value ?? [];
      // A database that was restored lacks events that it once took. An ended day that is gone was erased, and stays so.
      const lost = stored || current?.day.value.state !== DayState.ENDED ? without(taken, events) : [];
      await this.shelf.put([
        ...events.map((event) => ({ ...key, event, sent: true })),
        ...lost.map((event) => ({ ...key, event, sent: false })),
      ]);

      if (whole && !current && !stored) await adoptReleasedDay(key, whole, this.shelf);
      // A day that began meanwhile keeps the route that it began on.
      const begun = current?.started && current.day.value.routeRevision === current.adviser.whole.saved.revision;
      if (whole && !begun) await this.#hold(whole);
      if (await this.workday.value?.catchUp(current && without(events, known))) this.notice.value = "changed";
    });
    this.courier.send();
  }

  #inTurn(work: () => Promise<void>) {
    return (this.#queue = this.#queue.then(work).catch((error: unknown) => {
      console.error(error);
      this.notice.value = "failed";
    }));
  }
}

function without(events: Event[], others: Event[]) {
  const ids = new Set(others.map(idOf));
  return events.filter((event) => !ids.has(idOf(event)));
}
