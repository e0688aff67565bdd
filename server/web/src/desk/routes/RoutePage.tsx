// One route: its figures, stops and map, and all that can be done to it.

import { toJsonString } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { Copy, Download, Pencil, Sparkles, Trash2 } from "lucide-preact";
import { href } from "../../address";
import { type Route, RouteSchema } from "../../gen/restock/v1/route_pb";
import { itemsInUse, usualAmount } from "../../route/usual";
import { keyOf } from "../../route/vehicle";
import { Notice } from "../../ui/Notice";
import { DriverLinkButton } from "../DriverLink";
import { routes, titleOf, useRoute } from "../fleet";
import { amount, capacityOf, count, itemLabel, nameOf, roughly } from "../format";
import { MapView } from "../map/MapView";
import { plain } from "../messages";
import { Empty, Figure, PageHead, Waiting } from "../parts";
import { planAnew } from "../setup/job";
import { CopyDialog, DeleteDialog } from "./RouteDialogs";

export function NoSuchRoute() {
  return (
    <Empty title="There is no such route">
      <p class="muted">It may have been deleted.</p>
      <a href={href("routes")}>See all routes</a>
    </Empty>
  );
}

export function RoutePage({ routeId }: { routeId: string }) {
  const summary = routes.value?.get(routeId);
  const route = useRoute(routeId, summary?.revision ?? 0);
  const dialog = useSignal<"copy" | "delete" | "">("");
  if (!summary) return <NoSuchRoute />;
  if (!route) return <Waiting />;
  const close = () => (dialog.value = "");
  const compartments = route.compartments.length;
  return (
    <>
      <PageHead
        title={titleOf(summary)}
        below={
          <>
            <a href={href("routes")}>Routes</a> / <bdi>{routeId}</bdi>
          </>
        }
      >
        <button class="icon" title="Copy" aria-label="Copy" onClick={() => (dialog.value = "copy")}>
          <Copy />
        </button>
        <button class="icon" title="Download" aria-label="Download" onClick={() => download(route)}>
          <Download />
        </button>
        <button class="icon" title="Delete" aria-label="Delete" onClick={() => (dialog.value = "delete")}>
          <Trash2 />
        </button>
        <button onClick={() => planAnew(route, summary.revision)}>
          <Sparkles />
          Improve the order
        </button>
        <DriverLinkButton routeId={routeId} title={titleOf(summary)} />
        <a class="button primary" href={href("edit", routeId)}>
          <Pencil />
          Edit
        </a>
      </PageHead>
      <dl class="figure-row">
        <Figure label="Stops" value={amount(summary.customerCount)} />
        <Figure label="Usual cost of a day" value={amount(summary.expectedCost, route.costUnit)} />
        <Figure
          label="Vehicle holds"
          value={capacityOf(route)}
          note={compartments > 0 ? `in ${count(compartments, "compartment")}` : undefined}
        />
        <Figure label="First load" value={summary.initialLoad > 0 ? amount(summary.initialLoad, route.unit) : "Empty"} />
      </dl>
      {summary.warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {plain(warning, route)}
        </Notice>
      ))}
      <div class="halves">
        <StopTable route={route} />
        <MapView rounds={[{ route }]} />
      </div>
      {dialog.value === "copy" && <CopyDialog route={route} close={close} />}
      {dialog.value === "delete" && <DeleteDialog summary={summary} close={close} />}
    </>
  );
}

function StopTable({ route }: { route: Route }) {
  const items = itemsInUse(route);
  return (
    <div class="card scrolls" tabIndex={0}>
      <table>
        <caption>Usual amounts{route.unit && `, in ${route.unit}`}</caption>
        <thead>
          <tr>
            <th>Stop</th>
            {items.map((item) => (
              <th key={keyOf(item)} class="figures">
                {itemLabel(item)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {route.customers.map((customer, i) => (
            <tr key={customer.id}>
              <th scope="row">
                <span class="row unbroken">
                  <span class="number">{i + 1}</span>
                  <bdi>{nameOf(customer)}</bdi>
                </span>
              </th>
              {items.map((item) => (
                <td key={keyOf(item)} class="figures">
                  {roughly(usualAmount(customer, item))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A route file in JSON, which this page and the command line both take back. */
function download(route: Route) {
  const file = new Blob([toJsonString(RouteSchema, route, { useProtoFieldName: true, prettySpaces: 2 }), "\n"], {
    type: "application/json",
  });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${route.id}.json` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
