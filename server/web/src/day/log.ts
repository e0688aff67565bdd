// The order in which a day's events count. This and fold.ts are the twin of the Go package
// internal/daylog, and pass its test vectors.

import { type MessageInitShape, create } from "@bufbuild/protobuf";
import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { type Event, EventSchema } from "../gen/restock/v1/day_service_pb";

/** An event that has no source, sequence or time yet. */
export type Draft = Omit<Exclude<MessageInitShape<typeof EventSchema>, Event>, "source" | "sequence" | "time">;

interface Ref {
  source: string;
  sequence: number;
}

export function idOf(event: Ref | undefined) {
  return event ? `${event.source}/${event.sequence}` : "";
}

export function millis({ time }: Event) {
  return time ? Number(time.seconds) * 1000 + Math.floor(time.nanos / 1e6) : 0;
}

/**
 * Each event once. A source's events keep their sequence. Among the sources' next events
 * the earliest goes first, but an event waits for those that it names in after and replaces.
 */
export function order(events: Event[]): Event[] {
  const waiting = new Map(events.toReversed().map((event) => [idOf(event), event]));
  const sources = [...new Set(events.map(({ source }) => source))].sort();
  let queues = sources.map((source) =>
    [...waiting.values()].filter((event) => event.source === source).sort((a, b) => a.sequence - b.sequence),
  );
  const blocked = (event: Event) => Number(waiting.has(idOf(event.after)) || waiting.has(idOf(event.replaces)));

  const ordered = [];
  while (queues.length > 0) {
    const first = queues.reduce((best, queue) =>
      (blocked(queue[0]) - blocked(best[0]) || millis(queue[0]) - millis(best[0])) < 0 ? queue : best,
    );
    ordered.push(first[0]);
    waiting.delete(idOf(first.shift()));
    queues = queues.filter((queue) => queue.length > 0);
  }
  return ordered;
}

/** The events that stand, in order. A correction takes the place of what it corrects. */
export function effective(events: Event[]): Event[] {
  const ordered = order(events);
  const places = new Map(ordered.map((event, i) => [idOf(event), i]));
  const standing: (Event | undefined)[] = [...ordered];
  const settled = new Set<number>();
  // Backwards, so that a correction is itself settled before it is applied.
  for (let i = ordered.length - 1; i >= 0; i--) {
    const target = places.get(idOf(ordered[i].replaces));
    const correction = standing[i];
    if (target === undefined || target >= i) continue;
    standing[i] = undefined;
    if (!correction || settled.has(target)) continue;
    settled.add(target);
    standing[target] = correction.kind.case ? correction : undefined;
  }
  return standing.filter((event): event is Event => Boolean(event && (event.kind.case || (event.advice && !event.replaces))));
}

/** Makes drafts the next events that a source adds to the known ones. */
export function stamp(drafts: Draft[], source: string, known: Event[], time: number): Event[] {
  const ordered = order(known);
  const last = ordered.findLast((event) => event.source === source)?.sequence ?? 0;
  const other = ordered.findLast((event) => event.source !== source);
  return drafts.map((draft, i) =>
    create(EventSchema, { ...draft, source, sequence: last + 1 + i, time: timestampFromMs(time), after: other && refTo(other) }),
  );
}

export function refTo({ source, sequence }: Ref) {
  return { source, sequence };
}

/** A time that no known event has, which is what tells one action's events from another's. */
export function timeAfter(known: Event[]) {
  return known.reduce((time, event) => Math.max(time, millis(event) + 1), Date.now());
}

export function skipped(customer: string, closed = false): Draft {
  return { kind: { case: "skipped", value: { customer, closed } } };
}
