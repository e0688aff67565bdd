import { create } from "@bufbuild/protobuf";
import { type Results, type RouteResults, ResultsSchema } from "../../gen/restock/v1/day_service_pb";
import { sum } from "../../route/vehicle";

/** Several routes' results as one. Their errors are taken to be independent. */
export function combine(parts: Results[]): Results {
  if (parts.length === 1) return parts[0];
  const add = (figure: (part: Results) => number) => sum(parts.map(figure));
  const cost = add((part) => part.cost);
  const untilShortCost = add((part) => part.untilShortCost);
  return create(ResultsSchema, {
    fromDate: parts.at(0)?.fromDate,
    days: add((part) => part.days),
    cost,
    untilShortCost,
    saving: untilShortCost && 1 - cost / untilShortCost,
    savingError: untilShortCost && Math.sqrt(add((part) => (part.savingError * part.untilShortCost) ** 2)) / untilShortCost,
    tooFewDays: parts.every((part) => part.tooFewDays),
    advised: add((part) => part.advised),
    followed: add((part) => part.followed),
  });
}

export function byWeek(routes: RouteResults[]) {
  const weeks = routes.flatMap((route) => route.weeks).filter(({ days }) => days > 0);
  return [...new Set(weeks.map(({ fromDate }) => fromDate))]
    .sort()
    .map((monday) => combine(weeks.filter(({ fromDate }) => fromDate === monday)));
}
