// The stops and sites of a route, by id.

import { create } from "@bufbuild/protobuf";
import { type Customer, type Location, LocationSchema, type Route, type Site, SiteSchema } from "../gen/restock/v1/route_pb";

export const DEPOT = "depot";

export interface Place {
  id: string;
  name: string;
  location?: Location;
}

/** Gives each customer the id that it has by default: its position. */
export function withIds(route: Route): Route {
  return { ...route, customers: route.customers.map((customer, i) => ({ ...customer, id: customer.id || String(i + 1) })) };
}

export function siteOf(route: Route, id: string) {
  return route.sites.find((site) => site.id === id) ?? create(SiteSchema, { id });
}

/** The depot comes first, whether or not the route lists it. */
export function sitesOf(route: Route): Site[] {
  return [siteOf(route, DEPOT), ...route.sites.filter(({ id }) => id !== DEPOT)];
}

export function placeOf(route: Route, added: Customer[], id: string): Place {
  const named = (place: Place) => place.id === id;
  return added.find(named) ?? route.customers.find(named) ?? route.sites.find(named) ?? { id, name: "" };
}

/** Reads "52.09, 5.11", as a map app copies it. Decimal commas need a space or a semicolon between the two. */
export function parseLocation(text: string): Location | undefined {
  const parts =
    /^(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+\.\d+|(?<=\s)-?\d+)$/.exec(text.trim()) ??
    /^(-?\d+(?:[.,]\d+)?)(?:\s*;\s*|,?\s+)(-?\d+(?:[.,]\d+)?)$/.exec(text.trim());
  if (!parts) return undefined;
  const [lat, lon] = parts.slice(1).map((part) => Number(part.replace(",", ".")));
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? create(LocationSchema, { lat, lon }) : undefined;
}

export function formatLocation(location: { lat: number; lon: number } | undefined) {
  return location ? `${Number(location.lat.toFixed(6))}, ${Number(location.lon.toFixed(6))}` : "";
}

/** A random name that no other device will pick. It works without HTTPS, unlike randomUUID. */
export function uniqueId(prefix: string) {
  return `${prefix}-${Array.from(crypto.getRandomValues(new Uint8Array(5)), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
