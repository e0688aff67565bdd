// Rounds as lines, stops and sites on a map.

import * as L from "leaflet";
import type { Customer, Route } from "../../gen/restock/v1/route_pb";
import { type Place, sitesOf } from "../../route/places";
import { nameOf } from "../format";

export interface Round {
  route: Route;
  /** By default the route's own, in its order. */
  stops?: string[];
  added?: Customer[];
  /** How many of the stops are behind. */
  done?: number;
  /** Where the vehicle was last. */
  at?: string;
  colour?: string;
}

/** Each is dark enough for a white number. */
const COLOURS = ["#1a56c4", "#c2410c", "#0f766e", "#9333ea", "#be185d", "#4d7c0f", "#0e7490", "#854d0e"];
const BEHIND = "#6b7686";

/** Above this many, or half of it where rounds cross, numbers would cover each other. Stops are then dots. */
const MOST_NUMBERED = 130;

export function colourOf(place: number) {
  return COLOURS[place % COLOURS.length];
}

function stopsOf({ route, stops, added = [] }: Round): Place[] {
  const known = new Map([...route.customers, ...added].map((customer) => [customer.id, customer]));
  return stops?.map((id) => known.get(id) ?? { id, name: "" }) ?? route.customers;
}

function located(places: Place[]): L.LatLngTuple[] {
  return places.flatMap(({ location }) => (location ? [[location.lat, location.lon] as L.LatLngTuple] : []));
}

export function pointsOf(round: Round) {
  return located([...sitesOf(round.route), ...stopsOf(round)]);
}

/** Leaflet takes a string as markup, and an element as it is. */
function element(text: string, className = "", background = "") {
  const made = Object.assign(document.createElement("bdi"), { textContent: text, className });
  made.style.background = background;
  return made;
}

function pin(point: L.LatLngTuple, html: HTMLElement, zIndexOffset = 0) {
  return L.marker(point, { icon: L.divIcon({ html, className: "", iconSize: [22, 22] }), keyboard: false, zIndexOffset });
}

export function draw(rounds: Round[]) {
  const layers = L.layerGroup();
  const sites = new Map<string, Place>();
  const numbered =
    rounds.reduce((count, round) => count + stopsOf(round).length, 0) <= (rounds.length > 1 ? MOST_NUMBERED / 2 : MOST_NUMBERED);

  for (const round of rounds) {
    const { route, done = 0, at, colour = COLOURS[0] } = round;
    const stops = stopsOf(round);
    const [depot] = sitesOf(route);
    const line = (places: Place[], style: L.PolylineOptions) =>
      L.polyline(located(places), { color: colour, weight: 2.5, opacity: 0.8, interactive: false, ...style }).addTo(layers);
    const homeward = { dashArray: "2 6", weight: 2, opacity: 0.6 };
    line([depot, ...stops.slice(0, 1)], homeward);
    line([...stops.slice(-1), depot], homeward);
    line(stops.slice(0, done), { color: BEHIND, opacity: 0.5 });
    line(stops.slice(Math.max(done - 1, 0)), {});

    stops.forEach((stop, i) =>
      located([stop]).forEach((point) => {
        const fill = i < done ? BEHIND : colour;
        const here = stop.id === at;
        const marker =
          numbered || here
            ? pin(point, element(String(i + 1), here ? "pin here" : "pin", fill), here ? 500 : 0)
            : L.circleMarker(point, { radius: 5, color: "#fff", weight: 1, fillColor: fill, fillOpacity: 1 });
        marker.bindTooltip(() => element(rounds.length > 1 ? `${nameOf(stop)} · ${route.name || route.id}` : nameOf(stop))).addTo(layers);
      }),
    );
    for (const site of sitesOf(route)) sites.set(String(located([site])), site);
  }

  for (const site of sites.values()) {
    const label = element(site.id === "depot" ? "D" : "S", "pin site");
    for (const point of located([site]))
      pin(point, label, 1000)
        .bindTooltip(() => element(nameOf(site)))
        .addTo(layers);
  }
  return layers;
}
