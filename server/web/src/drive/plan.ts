// Policies on the device. Every answer comes from one of them, so a driver waits for
// the server only when the stops that remain need a new plan.

import { type JsonValue, type MessageInitShape, create, fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { decide } from "../../static/policy/decide.js";
import { MAX_FORMAT, decodePolicy } from "../../static/policy/file.js";
import type { Policy, Report } from "../../static/policy/types.js";
import type { Api } from "../api/client";
import { type PlanDayRequestSchema, DecisionSchema } from "../gen/restock/v1/policy_service_pb";
import { type Amounts, type Route, AmountsSchema, RouteSchema } from "../gen/restock/v1/route_pb";
import { DEPOT, withIds } from "../route/places";
import { type Compartment, type Item, amountOf, compartmentsOf, filled } from "../route/vehicle";

/** A plan as the device stores it. */
export interface SavedPlan {
  revision: number;
  policyId: string;
  policy: Uint8Array;
  route: Uint8Array;
  /** After this many of the day's visits it is due for renewal, to follow the day's pace. */
  goodFor: number;
}

/** The policy of a whole route, or of what remains of one day. */
export class Plan {
  /** Its stops, with their usual amounts. */
  readonly route: Route;
  readonly stops: string[];
  readonly #policy: Policy;

  constructor(readonly saved: SavedPlan) {
    this.route = withIds(fromBinary(RouteSchema, saved.route));
    this.#policy = decodePolicy(saved.policy);
    this.stops = this.#policy.stops.map(({ id }) => id);
  }

  static async ofRoute(api: Api, routeId: string, wanted: number, signal: AbortSignal) {
    const { route = create(RouteSchema), revision } = await api.policies.getStops({ routeId, revision: wanted }, { signal });
    return new Plan({ ...(await download(api, routeId, revision, signal)), route: toBinary(RouteSchema, route), goodFor: Infinity });
  }

  static async ofDay(api: Api, request: MessageInitShape<typeof PlanDayRequestSchema>, signal: AbortSignal) {
    const { summary, planAgainAfter } = await api.policies.planDay(request, { signal });
    const { saved } = await Plan.ofRoute(api, request.routeId ?? "", summary?.revision ?? 0, signal);
    return new Plan({ ...saved, goodFor: (request.visits?.length ?? 0) + (planAgainAfter || Infinity) });
  }

  /** Whether the plan ends with exactly these stops. */
  endsWith(stops: string[]) {
    return stops.length <= this.stops.length && stops.every((stop, i) => stop === this.stops[this.stops.length - stops.length + i]);
  }

  /** The stop whose table leads to a customer, or home. */
  stopBefore(next: string | undefined) {
    const place = next === undefined ? this.stops.length : this.stops.indexOf(next);
    return place > 0 ? this.stops[place - 1] : undefined;
  }

  start() {
    return this.#decide({ customer: DEPOT });
  }

  after(customer: string, onBoard: Amounts = create(AmountsSchema), owing?: Amounts) {
    const compartments = compartmentsOf(this.route);
    const goods = (item: Item) => -amountOf(owing, item) || amountOf(onBoard, item);
    const space = (compartment: Compartment) =>
      -amountOf(owing, compartment.collected) || Math.max(compartment.capacity - filled(compartment, onBoard), 0);
    if (this.route.compartments.length === 0)
      return this.#decide({ customer, z: goods(compartments[0].goods[0]), r: space(compartments[0]) });
    return this.#decide({
      customer,
      goods: Object.fromEntries(compartments.flatMap((compartment) => compartment.goods).map((item) => [item.name, goods(item)])),
      space: Object.fromEntries(compartments.map((compartment) => [compartment.id, space(compartment)])),
    });
  }

  #decide(report: Report) {
    const decision = fromJson(DecisionSchema, decide(this.#policy, report) as unknown as JsonValue);
    return { ...decision, revision: this.saved.revision, policyId: this.saved.policyId };
  }
}

async function download(api: Api, routeId: string, revision: number, signal: AbortSignal) {
  const chunks = [];
  let policyId = "";
  for await (const part of api.policies.getPolicy({ routeId, revision, maxFormat: MAX_FORMAT }, { signal })) {
    chunks.push(part.chunk.slice());
    policyId ||= part.policyId;
  }
  return { revision, policyId, policy: new Uint8Array(await new Blob(chunks).arrayBuffer()) };
}
