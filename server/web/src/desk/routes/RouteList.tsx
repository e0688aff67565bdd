import { useSignal } from "@preact/signals";
import { FileUp, Upload } from "lucide-preact";
import { go, href } from "../../address";
import type { Summary } from "../../gen/restock/v1/route_service_pb";
import { matches } from "../../ui/search";
import { api, sortedRoutes, titleOf, useRoute } from "../fleet";
import { amount, capacityOf } from "../format";
import { Empty, FilePicker, PageHead, SearchBox, usePage, useTask } from "../parts";

export function NoRoutes() {
  return (
    <Empty title="No routes yet">
      <p class="muted">Start from a spreadsheet of your stops. Add past visits to see what restock would have saved.</p>
      <a class="button primary" href={href("new")}>
        <Upload />
        Import a spreadsheet
      </a>
    </Empty>
  );
}

export function RouteList() {
  const all = sortedRoutes();
  const search = useSignal("");
  const task = useTask();
  const { shown, pager } = usePage(
    all.filter(({ name, routeId }) => matches(search.value, name, routeId)),
    search.value,
  );
  const upload = ([file]: File[]) => task.run(async () => go("routes", await api.putRouteFile(file)));
  return (
    <>
      <PageHead title="Routes">
        <SearchBox label="Find a route" value={search.value} onChange={(text) => (search.value = text)} />
        <FilePicker
          label={
            <>
              <FileUp />
              Upload a route file
            </>
          }
          accept=".yaml,.yml,.json"
          onPick={upload}
        />
        <a class="button primary" href={href("new")}>
          <Upload />
          Import a spreadsheet
        </a>
      </PageHead>
      {task.problem}
      {all.length === 0 ? (
        <NoRoutes />
      ) : (
        <div class="card">
          <table>
            <thead>
              <tr>
                <th>Route</th>
                <th class="figures">Stops</th>
                <th class="figures wide">Vehicle holds</th>
                <th class="figures">Usual cost of a day</th>
              </tr>
            </thead>
            <tbody>
              {shown.map((summary) => (
                <Row key={summary.routeId} summary={summary} />
              ))}
            </tbody>
          </table>
          {shown.length === 0 && <p class="none">No route matches.</p>}
          {pager}
        </div>
      )}
    </>
  );
}

function Row({ summary }: { summary: Summary }) {
  const { routeId, revision, name, customerCount, expectedCost } = summary;
  const route = useRoute(routeId, revision, true);
  return (
    <tr class="clickable" onClick={() => go("routes", routeId)}>
      <th scope="row">
        <a href={href("routes", routeId)}>
          <bdi>{titleOf(summary)}</bdi>
        </a>
        {name && name !== routeId && (
          <small>
            <bdi>{routeId}</bdi>
          </small>
        )}
      </th>
      <td class="figures">{amount(customerCount)}</td>
      <td class="figures wide">{route && capacityOf(route)}</td>
      <td class="figures">{amount(expectedCost, route?.costUnit)}</td>
    </tr>
  );
}
