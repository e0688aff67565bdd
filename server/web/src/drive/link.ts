// The driver's link to the server: the token, whether calls get through, and the outbox.

import { signal } from "@preact/signals";
import { PATIENT, connect } from "../api/client";
import { isOutage, needsToken } from "../api/errors";
import { recallText } from "../preferences";
import { releasedDay } from "./released";
import { type DayKey, type Shelf, sameDay } from "./shelf";

export type LinkState = "up" | "down" | "expired";

const RETRY_MS = 5000;
const BATCH = 200;

/** A link's key serves its own route. Without one, the token that was typed in serves. */
export function apiFor(routeId: string) {
  return connect(() => recallText(`key.${routeId}`) || recallText("token"));
}

export function stateAfter(error: unknown): LinkState {
  return needsToken(error) ? "expired" : "down";
}

/** Sends the events of every day on the shelf, until the server has them all. */
export class Courier {
  /** The server will not take some events. They stay in the outbox. */
  readonly refused = signal(false);
  #busy = false;
  #timer = 0;

  constructor(readonly shelf: Shelf) {
    addEventListener("online", () => this.send());
  }

  send() {
    if (this.#busy) return;
    this.#busy = true;
    clearTimeout(this.#timer);
    void this.#sendAll().finally(() => {
      this.#busy = false;
      if (this.shelf.outbox.value.length > 0) this.#timer = window.setTimeout(() => this.send(), RETRY_MS);
    });
  }

  async #sendAll() {
    // One day's trouble must not hold up another's events.
    const stuck: DayKey[] = [];
    let refused = false;
    for (;;) {
      const waiting = this.shelf.outbox.value.filter((entry) => !stuck.some((day) => sameDay(day, entry)));
      if (waiting.length === 0) break;
      const { routeId, dayId, date } = waiting[0];
      const batch = waiting.filter((entry) => sameDay(entry, waiting[0])).slice(0, BATCH);
      try {
        await apiFor(routeId).days.recordEvents({ routeId, dayId, date, events: batch.map(({ event }) => event) }, PATIENT);
        await this.shelf.put(batch.map((entry) => ({ ...entry, sent: true })));
      } catch (error) {
        stuck.push(waiting[0]);
        refused ||= !isOutage(error) && !needsToken(error);
      }
    }
    this.refused.value = refused;
  }
}

/** The route that this phone last drove, if any. */
export function lastRoute() {
  return recallText("route") || (releasedDay()?.routeId ?? "");
}
