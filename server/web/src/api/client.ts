// The public API, over Connect. Addresses are relative, so the page also works under a proxy's prefix.

import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { DayService } from "../gen/restock/v1/day_service_pb";
import { ImportService } from "../gen/restock/v1/import_service_pb";
import { PlannerService } from "../gen/restock/v1/planner_service_pb";
import { PolicyService } from "../gen/restock/v1/policy_service_pb";
import { RouteService } from "../gen/restock/v1/route_service_pb";
import { SessionService } from "../gen/restock/v1/session_service_pb";

export type Api = ReturnType<typeof connect>;

/** How long an ordinary call may take. */
export const PATIENT = { timeoutMs: 20_000 };

export function connect(token: () => string) {
  /** Whatever a proxy or a Wi-Fi login page says in the server's place is an outage. */
  const send: typeof fetch = async (address, request) => {
    const headers = new Headers(request?.headers);
    if (token()) headers.set("Authorization", `Bearer ${token()}`);
    const response = await fetch(address, { ...request, headers });
    if (!response.headers.has("Restock-Api")) throw new ConnectError("the reply is not restock's", Code.Unavailable);
    return response;
  };
  const transport = createConnectTransport({ baseUrl: new URL(".", location.href).href, useBinaryFormat: true, fetch: send });
  return {
    routes: createClient(RouteService, transport),
    policies: createClient(PolicyService, transport),
    days: createClient(DayService, transport),
    imports: createClient(ImportService, transport),
    planner: createClient(PlannerService, transport),
    session: createClient(SessionService, transport),

    /** The server reads the file, YAML or JSON, so it means here what it means to the CLI. Returns the route's id. */
    async putRouteFile(file: File) {
      const query = new URLSearchParams({ default_id: file.name.replace(/\.[^.]*$/, ""), expected_revision: "0" });
      const response = await send(`v1/routes?${query}`, { method: "POST", headers: { "Content-Type": "application/yaml" }, body: file });
      const reply = (await response.json()) as {
        summary: { route_id: string };
        code: Code;
        message: string;
        details: { reason: string }[];
      };
      if (!response.ok) throw new ConnectError(reply.message, reply.code, { "Restock-Reason": reply.details[0].reason });
      return reply.summary.route_id;
    },
  };
}
