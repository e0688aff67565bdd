// What the board and the panel both say of a vehicle.

import { returnsTo } from "../../day/steps";
import { type Day } from "../../gen/restock/v1/day_service_pb";
import { StepKind } from "../../gen/restock/v1/policy_service_pb";
import type { Route } from "../../gen/restock/v1/route_pb";
import { placeOf } from "../../route/places";
import { compartmentsOf, sum, total } from "../../route/vehicle";
import { Bar } from "../../ui/Bar";
import { describeAmounts, nameOf } from "../format";
import { type Vehicle, statusOf } from "./board";

export function StatusTag({ vehicle }: { vehicle: Vehicle }) {
  const status = statusOf(vehicle);
  return <small class={`status ${status.toLowerCase().replace(" ", "-")}`}>{status}</small>;
}

export function OnBoard({ route, day: { onBoard } }: { route: Route; day: Day }) {
  return (
    <>
      {describeAmounts(route, onBoard, ["to deliver", "collected"]) || "Empty"}
      <Bar
        parts={{ delivery: total(onBoard, "delivery"), pickup: total(onBoard, "pickup") }}
        whole={sum(compartmentsOf(route).map(({ capacity }) => capacity))}
      />
    </>
  );
}

export function NextAction({ route, day }: { route: Route; day: Day }) {
  const step = day.advice?.steps.at(0);
  const short = returnsTo(day.advice) !== undefined;
  if (!step) return null;
  const atSite = step.goodsOnDeparture > 0 ? (day.at === "" ? "Load at" : "Reload at") : day.at === "" ? "Start at" : "Unload at";
  const verb = { [StepKind.RELOAD]: atSite, [StepKind.RETURN]: "Go back to", [StepKind.END]: "Finish at" }[step.kind as number] ?? "Serve";
  return (
    <>
      <small class={short ? "late" : ""}>{short ? `Ran short. ${verb}` : verb}</small>{" "}
      <bdi>{nameOf(placeOf(route, day.added, step.place))}</bdi>
    </>
  );
}
