// Where the page is, from the part of its address after "#". No server ever sees that part.

import { signal } from "@preact/signals";

export type Section = "today" | "routes" | "edit" | "map" | "results" | "new" | "drive";

export interface Address {
  /** Empty on the front page. */
  section: string;
  routeId: string;
  /** The token in a driver's link. */
  key: string;
}

export function parseAddress(hash: string): Address {
  const [path, key = ""] = hash.split("?key=");
  const [, section = "", ...rest] = path.split("/");
  return { section, routeId: unescaped(rest.join("/")), key };
}

/** An address that was typed by hand may hold a bare percent sign. */
function unescaped(text: string) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function href(section: Section, routeId = "") {
  return `#/${section}${routeId && "/"}${encodeURIComponent(routeId)}`;
}

export function driverLink(routeId: string, key: string) {
  return new URL(href("drive", routeId) + (key && `?key=${key}`), location.href).href;
}

export function go(section: Section, routeId = "") {
  location.hash = href(section, routeId);
}

export const address = signal(parseAddress(location.hash));
addEventListener("hashchange", () => (address.value = parseAddress(location.hash)));
