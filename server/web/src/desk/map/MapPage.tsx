// The fleet's rounds on one map.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { href } from "../../address";
import type { Route } from "../../gen/restock/v1/route_pb";
import { matches } from "../../ui/search";
import { fetchRoute, retrying, sortedRoutes, throttled, titleOf } from "../fleet";
import { count } from "../format";
import { PageHead, SearchBox, Waiting, usePage } from "../parts";
import { NoRoutes } from "../routes/RouteList";
import { MapView } from "./MapView";
import { colourOf } from "./draw";

export function MapPage() {
  const all = sortedRoutes();
  const search = useSignal("");
  const hidden = useSignal(new Set<string>());
  const loaded = useSignal(new Map<string, Route>());
  const { shown, pager } = usePage(
    all.filter(({ name, routeId }) => matches(search.value, name, routeId)),
    search.value,
  );
  useEffect(() => {
    const arrived = new Map(loaded.value);
    const publish = throttled(() => (loaded.value = new Map(arrived)));
    const stops = shown.map(({ routeId, revision }) =>
      retrying(
        () => fetchRoute(routeId, revision, true),
        (route) => {
          arrived.set(routeId, route);
          publish();
        },
      ),
    );
    return () => stops.forEach((stop) => stop());
  }, [JSON.stringify(shown.map(({ routeId, revision }) => [routeId, revision]))]);

  const toggle = (id: string) =>
    (hidden.value = new Set(hidden.value.has(id) ? [...hidden.value].filter((other) => other !== id) : [...hidden.value, id]));
  const wanted = shown.map(({ routeId }, i) => ({ routeId, colour: colourOf(i) })).filter(({ routeId }) => !hidden.value.has(routeId));
  const rounds = wanted.flatMap(({ routeId, colour }) => [loaded.value.get(routeId) ?? []].flat().map((route) => ({ route, colour })));
  return (
    <>
      <PageHead title="Map" below="Lines show the order of stops, not the roads. D is a depot, and S another site." />
      {all.length === 0 ? (
        <NoRoutes />
      ) : (
        <div class="beside-map">
          <div class="card legend">
            <SearchBox label="Find a route" value={search.value} onChange={(text) => (search.value = text)} />
            <ul>
              {shown.map((summary, i) => (
                <li key={summary.routeId}>
                  <input
                    type="checkbox"
                    aria-label={`Show ${titleOf(summary)}`}
                    style={{ accentColor: colourOf(i) }}
                    checked={!hidden.value.has(summary.routeId)}
                    onChange={() => toggle(summary.routeId)}
                  />
                  <a href={href("routes", summary.routeId)}>
                    <bdi>{titleOf(summary)}</bdi>
                  </a>
                  <small>{count(summary.customerCount, "stop")}</small>
                </li>
              ))}
            </ul>
            {pager}
          </div>
          {rounds.length > 0 ? (
            <MapView rounds={rounds} />
          ) : (
            <div class="map blank">{wanted.length > 0 ? <Waiting /> : <p>Tick a route to see it.</p>}</div>
          )}
        </div>
      )}
    </>
  );
}
