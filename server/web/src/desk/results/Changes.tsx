// The stops whose recent amounts differ from their earlier ones.

import type { ChangedStop, RouteResults } from "../../gen/restock/v1/day_service_pb";
import { PLURAL, own } from "../../route/vehicle";
import { titleOf } from "../fleet";
import { itemLabel, nameOf, percent, roughly } from "../format";
import { usePage } from "../parts";

function changesOf({ before, recent }: ChangedStop) {
  return (["delivery", "pickup"] as const).flatMap((flow) => {
    const [was, now] = [before, recent].map((amounts) => amounts?.[PLURAL[flow]] ?? {});
    const names = [...new Set([...Object.keys(was), ...Object.keys(now)])];
    const changes =
      names.length > 0
        ? names.map((name) => ({ name, was: own(was, name) ?? 0, now: own(now, name) ?? 0 }))
        : [{ name: "", was: before?.[flow] ?? 0, now: recent?.[flow] ?? 0 }];
    return changes
      .filter(({ was, now }) => Math.abs(now - was) > 0.1 * was)
      .map((change) => ({ ...change, label: itemLabel({ flow, name: change.name, capacity: 0 }) }));
  });
}

export function Changes({ routes }: { routes: RouteResults[] }) {
  const { shown, pager } = usePage(
    routes.flatMap((route) => route.changedStops.flatMap((stop) => changesOf(stop).map((change) => ({ route, stop, ...change })))),
  );
  return (
    <div class="card scrolls" tabIndex={0}>
      <table>
        <caption>Stops whose amounts have changed</caption>
        {shown.length > 0 && (
          <thead>
            <tr>
              <th>Stop</th>
              <th>Amount</th>
              <th class="figures">Before</th>
              <th class="figures">Lately</th>
              <th class="figures">Change</th>
            </tr>
          </thead>
        )}
        <tbody>
          {shown.map(({ route, stop, label, was, now }, i) => (
            <tr key={i}>
              <th scope="row">
                <bdi>{nameOf({ id: stop.customer, name: stop.name })}</bdi>
                <small>
                  <bdi>{titleOf(route)}</bdi>
                </small>
              </th>
              <td>
                {label}
                {route.unit && ` (${route.unit})`}
              </td>
              <td class="figures">{roughly(was)}</td>
              <td class="figures">{roughly(now)}</td>
              <td class="figures">{was > 0 ? (now > was ? "+" : "") + percent(now / was - 1, 0) : "new"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {shown.length === 0 && <p class="none">None has changed by more than chance would explain.</p>}
      {pager}
    </div>
  );
}
