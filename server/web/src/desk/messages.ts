// The server writes for programmers. This puts what it says into a dispatcher's words.

import { ConnectError } from "@connectrpc/connect";
import { fieldOf, isOutage, reasonOf } from "../api/errors";
import type { Route } from "../gen/restock/v1/route_pb";

const BY_REASON: Record<string, string> = {
  TOKEN_MISSING: "Sign in first.",
  TOKEN_INVALID: "The server does not accept that access key. Copy it again, whole.",
  TOKEN_EXPIRED: "Your access key has expired. Ask your administrator for a new one.",
  ROLE_DENIED: "That access key is a driver’s. The desk needs a planner’s.",
  ROUTE_DENIED: "Your access key does not cover this route.",
  ROUTE_NOT_FOUND: "This route no longer exists.",
  REVISION_NOT_FOUND: "This route has changed since. Open it again.",
  REVISION_CONFLICT: "Someone else has just changed this route, or a route of this name exists already.",
  RATE_LIMITED: "The server is busy. Try again in a moment.",
  SOLVER_BUSY: "The server is busy. Try again in a moment.",
  SOLVE_TIMEOUT: "That took the server too long. Try fewer stops at a time.",
  PLANNER_BUSY: "The server is planning someone else’s rounds. Try again in a moment.",
  BODY_TOO_LARGE: "That is more than the server takes at once.",
  LINKS_OFF: "This server is not set up to make drivers’ links. Ask your administrator to set --auth-link-secret-file.",
};

const WORDS: [RegExp, string][] = [
  [/\b(an? )?(gamma|normal|lognormal|poisson|binomial|uniform) law/gi, "$1spread of amounts"],
  [/\blaws\b/g, "usual amounts"],
  [/\ba law\b/g, "a usual amount"],
  [/\blaw\b/g, "usual amount"],
  [/\brevision(s?)\b/g, "version$1"],
  [/\b(theta|θ)\b/g, "the load"],
  [/\bto_depot(?=:)/g, "the cost to the depot"],
  [/\bfrom_depot(?=:)/g, "the cost from the depot"],
  [/\bto_next(?=:)/g, "the cost to the next stop"],
  [/\bmax[_-]load\b/g, "the limit on a round’s load"],
];

/** What stands in quotes is the user's own text, and stays as it is. */
export function plain(message: string, route?: Pick<Route, "customers">) {
  const [, estimated, how] = /^legs: (\d+) legs? (?:is|are) estimated( from locations)?/.exec(message) ?? [];
  if (estimated)
    return `${estimated === "1" ? "One distance is" : `${estimated} distances are`} estimated, from ${how ? "the stops’ positions" : "the distances that are known"}.`;
  const parts = message
    .split(/("(?:[^"\\]|\\.)*")/)
    .map((part, i) => (i % 2 === 1 ? part : WORDS.reduce((text, [word, better]) => text.replace(word, better), part)));
  const text = parts
    .join("")
    .replace(/\b(?:route\.)?customers\[(\d+)\]\.?/g, (_, place: string) => {
      const { name = "" } = route?.customers.at(Number(place)) ?? {};
      return `stop ${Number(place) + 1}${name && ` (${name})`}, `;
    })
    .replace(/, :/g, ":");
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

export function explain(error: unknown, route?: Pick<Route, "customers">) {
  const reason = reasonOf(error);
  if (reason in BY_REASON) return BY_REASON[reason];
  if (reason === "") return "The server cannot be reached. Check your connection, and try again.";
  if (isOutage(error) && !fieldOf(error)) return "The server cannot do that just now. Try again in a moment.";
  if (reason === "LIMITS_NOT_MET" && fieldOf(error) === "shift")
    return "No plan was found that fits the shift. Allow more vehicles, or a longer shift.";
  const { rawMessage } = ConnectError.from(error);
  return plain(reason === "LIMITS_NOT_MET" ? rawMessage.replace(`${fieldOf(error)}: `, "") : rawMessage, route);
}
