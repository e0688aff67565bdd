// The days of one date as they stand, and what a dispatcher writes into them.

import { timestampMs } from "@bufbuild/protobuf/wkt";
import { useEffect, useState } from "preact/hooks";
import { PATIENT } from "../../api/client";
import { unlessMissing } from "../../api/errors";
import { watch } from "../../api/watch";
import { type Draft, stamp, timeAfter } from "../../day/log";
import { returnsTo } from "../../day/steps";
import { type Day, DayState } from "../../gen/restock/v1/day_service_pb";
import type { Summary } from "../../gen/restock/v1/route_service_pb";
import { uniqueId } from "../../route/places";
import { api, throttled, titleOf } from "../fleet";

/** A vehicle on the board. A route that goes out twice in a day has two. */
export interface Vehicle {
  key: string;
  title: string;
  summary: Summary;
  day?: Day;
}

/** In the board's order. */
const STATUSES = ["Under way", "Planned", "Not started", "Finished"] as const;

/** A vehicle under way that has said nothing for this long deserves a look. */
const QUIET_MS = 45 * 60_000;

export function statusOf({ day }: Vehicle): (typeof STATUSES)[number] {
  if (!day) return "Not started";
  return day.state === DayState.ENDED ? "Finished" : day.state === DayState.UNDER_WAY ? "Under way" : "Planned";
}

export function silence(day: Day | undefined, now: number) {
  return day?.lastHeardTime && now - timestampMs(day.lastHeardTime);
}

export function isQuiet(day: Day | undefined, now: number) {
  return day?.state === DayState.UNDER_WAY && (silence(day, now) ?? 0) > QUIET_MS;
}

export function byStatus(one: Vehicle, other: Vehicle) {
  return STATUSES.indexOf(statusOf(one)) - STATUSES.indexOf(statusOf(other));
}

export function needsLook({ day }: Vehicle, now: number) {
  return isQuiet(day, now) || returnsTo(day?.advice) !== undefined;
}

export function vehiclesOf(routes: Summary[], days: Day[]): Vehicle[] {
  const byRoute = new Map<string, Day[]>();
  for (const day of days) byRoute.set(day.routeId, [...(byRoute.get(day.routeId) ?? []), day]);
  return routes.flatMap((summary) => {
    const rounds = byRoute.get(summary.routeId)?.sort((a, b) => a.dayId.localeCompare(b.dayId)) ?? [undefined];
    return rounds.map((day, i) => ({
      key: `${i} ${summary.routeId}`,
      title: titleOf(summary) + (i > 0 ? `, round ${i + 1}` : ""),
      summary,
      day,
    }));
  });
}

/** Follows a date's days. They are absent until the first list has come. */
export function useDays(date: string) {
  const [state, setState] = useState<{ date: string; days?: Day[]; trouble?: unknown }>({ date });
  useEffect(() => {
    const days = new Map<string, Day>();
    let cursor = "";
    let complete = false;
    let open = true;
    let trouble: unknown;
    const publish = throttled(() => open && setState({ date, days: complete ? [...days.values()] : undefined, trouble }));
    const stop = watch({
      open: (signal) => api.days.watchDays({ date, cursor }, { signal }),
      message: ({ day, erased, caughtUp, restarted, cursor: reached }) => {
        if (restarted) days.clear();
        const key = JSON.stringify([day?.routeId, day?.dayId]);
        // A day whose start was undone has no stops, and is as good as none.
        if (erased || (day?.state === DayState.PLANNED && day.routeRevision === 0 && day.remaining.length === 0)) days.delete(key);
        else if (day) days.set(key, day);
        [cursor, complete, trouble] = [reached || cursor, complete || caughtUp, undefined];
        publish();
      },
      broken: (error) => {
        trouble = error;
        publish();
      },
    });
    return () => {
      open = false;
      stop();
    };
  }, [date]);
  return state.date === date ? state : { date };
}

export function useClock() {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick(Date.now()), 20_000);
    return () => clearInterval(timer);
  }, []);
  return Date.now();
}

const source = uniqueId("desk");

/** Adds events to a vehicle's day, after all that it holds so far. The driver's app then advises anew. */
export async function record({ summary: { routeId }, day }: Vehicle, date: string, drafts: Draft[]) {
  const dayId = day?.dayId ?? date;
  const { events = [] } = (await api.days.getDay({ routeId, dayId }, PATIENT).catch(unlessMissing)) ?? {};
  await api.days.recordEvents({ routeId, dayId, date, events: stamp(drafts, source, events, timeAfter(events)) }, PATIENT);
}
