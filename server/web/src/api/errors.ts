// What a failed call means.

import { Code, ConnectError } from "@connectrpc/connect";

const PASSING = [Code.Unavailable, Code.Internal, Code.DeadlineExceeded, Code.Canceled, Code.ResourceExhausted];

/** The server's name for the cause, such as ROUTE_NOT_FOUND. Empty if the server did not answer. */
export function reasonOf(error: unknown) {
  return ConnectError.from(error).metadata.get("Restock-Reason") ?? "";
}

/** The field at fault, such as "customers[2].to_next". */
export function fieldOf(error: unknown) {
  return decodeURIComponent(ConnectError.from(error).metadata.get("Restock-Field") ?? "");
}

export function codeOf(error: unknown) {
  return ConnectError.from(error).code;
}

/** The server was not reached, or cannot answer for now. Anything else is its refusal. */
export function isOutage(error: unknown) {
  return reasonOf(error) === "" || PASSING.includes(codeOf(error));
}

export function needsToken(error: unknown) {
  return !isOutage(error) && [Code.Unauthenticated, Code.PermissionDenied].includes(codeOf(error));
}

/** For a promise's catch: what is not there becomes undefined. */
export function unlessMissing(error: unknown): undefined {
  if (isOutage(error) || codeOf(error) !== Code.NotFound) throw error;
}
