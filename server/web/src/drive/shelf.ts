// What the device keeps, in IndexedDB: each event, with whether the server has it, and each
// route's current day. Later versions of the app must go on reading this layout.

import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { computed, signal } from "@preact/signals";
import { createStore, delMany, get, getMany, keys, set, setMany } from "idb-keyval";
import { type Event, EventSchema } from "../gen/restock/v1/day_service_pb";
import { uniqueId } from "../route/places";
import type { SavedPlan } from "./plan";

export interface DayKey {
  routeId: string;
  dayId: string;
  date: string;
}

export interface SavedDay extends DayKey {
  whole: SavedPlan;
  today?: SavedPlan;
}

export interface Entry extends DayKey {
  event: Event;
  sent: boolean;
}

type SavedEntry = Omit<Entry, "event"> & { event: Uint8Array };

export const DRIVER = "driver";

export function sameDay(one: DayKey, other: DayKey) {
  return one.routeId === other.routeId && one.dayId === other.dayId;
}

function keyOf({ routeId, dayId, event }: Entry) {
  return JSON.stringify(["event", routeId, dayId, event.source, event.sequence]);
}

export class Shelf {
  readonly entries = signal<Entry[]>([]);
  readonly outbox = computed(() => this.entries.value.filter(({ sent }) => !sent));
  /** The browser gives no storage, or it is full. The app works on for as long as it stays open. */
  readonly failed = signal(false);
  /** Names this device in its events. */
  source = uniqueId(DRIVER);
  readonly #store = createStore("restock", "driver");

  static async open() {
    const shelf = new Shelf();
    await shelf.#attempt(() => shelf.#load());
    return shelf;
  }

  async #load() {
    // A day takes only so many sources, so a device keeps its own. A second tab must not share it.
    if (await claim("restock.source")) {
      const source = (await get<string>("source", this.#store)) ?? this.source;
      await set("source", source, this.#store);
      this.source = source;
    }
    const eventKeys = (await keys<string>(this.#store)).filter((key) => key.startsWith('["event"'));
    const saved = await getMany<SavedEntry>(eventKeys, this.#store);
    this.entries.value = saved.flatMap((entry) => (entry ? { ...entry, event: fromBinary(EventSchema, entry.event) } : []));
  }

  entriesOf(day: DayKey) {
    return this.entries.value.filter((entry) => sameDay(entry, day));
  }

  eventsOf(day: DayKey) {
    return this.entriesOf(day).map(({ event }) => event);
  }

  dayOf(routeId: string) {
    return this.#attempt(() => get<SavedDay>(JSON.stringify(["day", routeId]), this.#store));
  }

  /** Stores events, and the day if it is given, in one transaction. */
  async put(entries: Entry[], day?: SavedDay) {
    const records = entries.map((entry): [string, unknown] => [keyOf(entry), { ...entry, event: toBinary(EventSchema, entry.event) }]);
    if (day) records.push([JSON.stringify(["day", day.routeId]), day]);
    await this.#attempt(() => setMany(records, this.#store));
    this.entries.value = [...new Map([...this.entries.value, ...entries].map((entry) => [keyOf(entry), entry])).values()];
  }

  /** Drops what the server has of a route's other days. */
  async tidy(current: DayKey) {
    const isOld = (entry: Entry) => entry.sent && entry.routeId === current.routeId && entry.date !== current.date;
    await this.#attempt(() => delMany(this.entries.value.filter(isOld).map(keyOf), this.#store));
    this.entries.value = this.entries.value.filter((entry) => !isOld(entry));
  }

  async #attempt<T>(action: () => Promise<T>) {
    try {
      return await action();
    } catch {
      this.failed.value = true;
      return undefined;
    }
  }
}

/** Takes a lock for as long as the page is open, unless another tab has it. */
function claim(name: string) {
  return new Promise<boolean>((resolve) => {
    if (!("locks" in navigator)) return resolve(false);
    navigator.locks
      .request(name, { ifAvailable: true }, (lock) => {
        resolve(lock !== null);
        return lock && new Promise(() => undefined);
      })
      .catch(() => resolve(false));
  });
}
