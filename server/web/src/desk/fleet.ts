// The desk's link to the server, and the fleet's routes as they stand.

import { create } from "@bufbuild/protobuf";
import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { PATIENT, connect } from "../api/client";
import { isOutage, needsToken } from "../api/errors";
import { watch } from "../api/watch";
import { type Route, RouteSchema } from "../gen/restock/v1/route_pb";
import { type Summary, EventType } from "../gen/restock/v1/route_service_pb";
import { recallText } from "../preferences";
import { withIds } from "../route/places";

export const token = signal(recallText("token"));
export const api = connect(() => token.peek());

/** By id. Absent until the first list has come. */
export const routes = signal<Map<string, Summary> | undefined>(undefined);
/** Why the list is not live, if it is not. */
export const trouble = signal<unknown>(undefined);

export function watchRoutes() {
  let known = new Map<string, Summary>();
  let complete = false;
  const publish = throttled(() => complete && (routes.value = new Map(known)));
  const stop = watch({
    open: (signal) => {
      [known, complete] = [new Map<string, Summary>(), false];
      return api.routes.watchRoutes({}, { signal });
    },
    message: ({ type, routeId, summary, heartbeat }) => {
      trouble.value = undefined;
      if (heartbeat) return;
      if (summary) known.set(routeId, summary);
      if (type === EventType.DELETE) known.delete(routeId);
      complete ||= type === EventType.SNAPSHOT_END;
      publish();
    },
    broken: (error) => (trouble.value = error),
  });
  return () => {
    stop();
    complete = false;
    routes.value = trouble.value = undefined;
    details.clear();
  };
}

/** Shows a route that this desk has just stored, without waiting for the watch to tell of it. */
export function noteStored(summary: Summary | undefined) {
  if (summary) routes.value = new Map(routes.value).set(summary.routeId, summary);
}

/** A whole fleet's changes redraw the screen a few times a second, and not once each. */
export function throttled(action: () => unknown) {
  let timer = 0;
  return () => {
    timer ||= window.setTimeout(() => {
      timer = 0;
      action();
    }, 120);
  };
}

const byName = new Intl.Collator("en", { numeric: true });

export function titleOf({ name, routeId }: { name: string; routeId: string }) {
  return name || routeId;
}

export function sortedRoutes() {
  return [...(routes.value?.values() ?? [])].sort((a, b) => byName.compare(titleOf(a), titleOf(b)));
}

const details = new Map<string, Promise<Route>>();
/** A page of the board asks for many routes at once. They take turns, and leave room for what the dispatcher does. */
const lanes: Promise<unknown>[] = [Promise.resolve(), Promise.resolve(), Promise.resolve()];
let turn = 0;

/** One revision of a route, or the latest if that one is no longer kept. */
export function fetchRoute(routeId: string, revision: number, queued = false) {
  const key = JSON.stringify([routeId, revision, routes.peek()?.get(routeId)?.policyId]);
  const lane = turn++ % lanes.length;
  const get = async (revision: number) => withIds((await api.routes.getRoute({ routeId, revision }, PATIENT)).route ?? create(RouteSchema));
  let route = details.get(key);
  if (!route) {
    route = (queued ? lanes[lane] : Promise.resolve())
      .then(() => get(revision))
      .catch((error: unknown) => {
        if (isOutage(error) || needsToken(error)) throw error;
        return get(0);
      });
    details.set(key, route);
    const settled = route.catch(() => details.delete(key));
    if (queued) lanes[lane] = settled;
  }
  return route;
}

/** The route once it has come. It asks again until then. */
export function useRoute(routeId: string, revision: number, queued = false) {
  const [loaded, setLoaded] = useState<{ routeId: string; route: Route }>();
  useEffect(
    () =>
      retrying(
        () => fetchRoute(routeId, revision, queued),
        (route) => setLoaded({ routeId, route }),
      ),
    [routeId, revision],
  );
  return loaded?.routeId === routeId ? loaded.route : undefined;
}

/** Tries until it works or the returned function is called. */
export function retrying<T>(get: () => Promise<T>, use: (value: T) => void) {
  let wanted = true;
  const attempt = () =>
    void get().then(
      (value) => wanted && use(value),
      (error: unknown) => isOutage(error) && setTimeout(() => wanted && attempt(), 2000),
    );
  attempt();
  return () => void (wanted = false);
}
