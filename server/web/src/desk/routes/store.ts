import type { Route } from "../../gen/restock/v1/route_pb";
import { api, noteStored, routes } from "../fleet";

const SOLVE_PATIENCE = { timeoutMs: 300_000 };

/** Stores a route, unless it has changed since the given revision. With 0 it must not exist yet. */
export async function store(route: Route, expectedRevision: number) {
  noteStored((await api.routes.putRoute({ route, expectedRevision }, SOLVE_PATIENCE)).summary);
}

/** An id for a new route, made from its name. */
export function freeId(name: string, taken: string[] = []) {
  const stem =
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .slice(0, 30)
      .replace(/^-|-$/g, "") || "route";
  let id = stem;
  for (let number = 2; routes.value?.has(id) || taken.includes(id); number++) id = `${stem}-${number}`;
  return id;
}

export interface Version {
  route: Route;
  revision: number;
}
