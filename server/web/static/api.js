// The server's HTTP API. Addresses are relative, so the page also works under a proxy's prefix.

/** @import { Decision, Report } from "./policy/types.js" */
/** @import { Route, Summary } from "./dispatch/types.js" */
import { askForToken, currentToken } from "./token.js";

const PATIENCE_MS = 15_000, SOLVE_PATIENCE_MS = 300_000;

/** The server was not reached, or cannot answer for now. */
export class LinkLost extends Error {
  constructor(message = "No link to the server.") {
    super(message);
  }
}

/** The server answered, and said no. */
export class Refused extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {Report} report
 * @returns {Promise<Decision>}
 */
export async function decide(report, patience = PATIENCE_MS) {
  const headers = { "Content-Type": "application/json" };
  return parse(await call("v1/decide", { method: "POST", headers, body: JSON.stringify({ report }) }, patience)).decision;
}

/**
 * @param {string} id
 * @param {number} revision
 */
export function getPolicyFile(id, revision) {
  return call(`v1/routes/${encodeURIComponent(id)}/policy?revision=${revision}`);
}

/**
 * @param {string} id
 * @returns {Promise<{route: Route, summary: Summary}>}
 */
export async function getRoute(id) {
  return parse(await call(`v1/routes/${encodeURIComponent(id)}`));
}

/**
 * @param {string} query
 * @param {string} page_token
 * @returns {Promise<{routes: Summary[], next_page_token: string}>}
 */
export async function listRoutes(query, page_token) {
  return parse(await call(`v1/routes?${new URLSearchParams({ query, page_token, page_size: "50" })}`));
}

/**
 * The server reads the file, YAML or JSON, so it means here what it means to the CLI.
 * @param {string} name
 * @param {ArrayBuffer} body
 * @returns {Promise<{summary: Summary, unchanged: boolean}>}
 */
export async function putRouteFile(name, body) {
  const query = new URLSearchParams({ default_id: name.replace(/\.[^.]*$/, "") });
  const headers = { "Content-Type": "application/yaml" };
  return parse(await call(`v1/routes?${query}`, { method: "POST", headers, body }, SOLVE_PATIENCE_MS));
}

/**
 * @param {string} address
 * @param {{method?: string, headers?: Record<string, string>, body?: BodyInit}} request
 * @returns {Promise<Uint8Array>}
 */
async function call(address, request = {}, patience = PATIENCE_MS) {
  for (;;) {
    const token = currentToken();
    const headers = { ...request.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    let status, body;
    try {
      const response = await fetch(address, { ...request, headers, cache: "no-store", signal: AbortSignal.timeout(patience) });
      status = response.status;
      body = new Uint8Array(await response.arrayBuffer());
    } catch {
      throw new LinkLost();
    }
    if (status === 200) return body;
    if (status >= 502 && status <= 504) throw new LinkLost("The server cannot answer just now.");
    if (status !== 401) throw new Refused(status, explanation(status, body));
    if (token === currentToken() && !(await askForToken(explanation(status, body)))) {
      throw new Refused(status, "This server needs a token. Try again to enter one.");
    }
  }
}

/** @param {Uint8Array} body */
function parse(body) {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    // A Wi-Fi login page, say, answered in the server's place.
    throw new LinkLost();
  }
}

/**
 * @param {number} status
 * @param {Uint8Array} body
 * @returns {string}
 */
function explanation(status, body) {
  const unexplained = `The server answered with HTTP status ${status}.`;
  try {
    // A report's field names mean nothing to a driver; a route file's do to its author.
    return parse(body).message.replace(/^(route_id|revision|customer|z|r): /, "") || unexplained;
  } catch {
    return unexplained;
  }
}
