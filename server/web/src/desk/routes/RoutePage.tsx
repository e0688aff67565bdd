// One route: its figures, stops and map, and all that can be done to it.

import { toJsonString } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { Copy, Download, Pencil, Sparkles, Trash2 } from "lucide-preact";
import { go, href } from "../../address";
import { PATIENT } from "../../api/client";
import { type Route, RouteSchema } from "../../gen/restock/v1/route_pb";
import type { Summary } from "../../gen/restock/v1/route_service_pb";
import { itemsInUse, usualAmount } from "../../route/usual";
import { compartmentsOf, keyOf, sum } from "../../route/vehicle";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { DriverLinkButton } from "../DriverLink";
import { api, routes, titleOf, useRoute } from "../fleet";
import { amount, count, itemLabel, nameOf } from "../format";
import { MapView } from "../map/MapView";
import { plain } from "../messages";
import { Empty, Figure, PageHead, Waiting, useTask } from "../parts";
import { planAnew } from "../setup/job";
import { freeId, store } from "./store";

export function capacityOf(route: Route) {
  return amount(sum(compartmentsOf(route).map(({ capacity }) => capacity)), route.unit);
}

export function NoSuchRoute() {
  return <Empty title="There is no such route"><p class="muted">It may have been deleted.</p><a href={href("routes")}>See all routes</a></Empty>;
}

export function RoutePage({ routeId }: { routeId: string }) {
  const summary = routes.value?.get(routeId), route = useRoute(routeId, summary?.revision ?? 0), dialog = useSignal<"copy" | "delete" | "">("");
  if (!summary) return <NoSuchRoute />;
  if (!route) return <Waiting />;
  const close = () => (dialog.value = ""), compartments = route.compartments.length;
  return (
    <>
      <PageHead title={titleOf(summary)} below={<><a href={href("routes")}>Routes</a> / <bdi>{routeId}</bdi></>}>
        <button class="icon" title="Copy" aria-label="Copy" onClick={() => (dialog.value = "copy")}><Copy /></button>
        <button class="icon" title="Download" aria-label="Download" onClick={() => download(route)}><Download /></button>
        <button class="icon" title="Delete" aria-label="Delete" onClick={() => (dialog.value = "delete")}><Trash2 /></button>
        <button onClick={() => planAnew(route, summary.revision)}><Sparkles />Improve the order</button>
        <DriverLinkButton routeId={routeId} title={titleOf(summary)} />
        <a class="button primary" href={href("edit", routeId)}><Pencil />Edit</a>
      </PageHead>
      <dl class="figure-row">
        <Figure label="Stops" value={amount(summary.customerCount)} />
        <Figure label="Usual cost of a day" value={amount(summary.expectedCost, route.costUnit)} />
        <Figure label="Vehicle holds" value={capacityOf(route)} note={compartments > 0 ? `in ${count(compartments, "compartment")}` : undefined} />
        <Figure label="First load" value={summary.initialLoad > 0 ? amount(summary.initialLoad, route.unit) : "Empty"} />
      </dl>
      {summary.warnings.map((warning) => <Notice key={warning} kind="warning">{plain(warning, route)}</Notice>)}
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
        <thead><tr><th>Stop</th>{items.map((item) => <th key={keyOf(item)} class="figures">{itemLabel(item)}</th>)}</tr></thead>
        <tbody>
          {route.customers.map((customer, i) => (
            <tr key={customer.id}>
              <th scope="row"><span class="row unbroken"><span class="number">{i + 1}</span><bdi>{nameOf(customer)}</bdi></span></th>
              {items.map((item) => <td key={keyOf(item)} class="figures">{roughly(usualAmount(customer, item))}</td>)}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function roughly(value: number | undefined) {
  return value ? amount(Number(value.toPrecision(3))) : "–";
}

/** A route file in JSON, which this page and the command line both take back. */
function download(route: Route) {
  const file = new Blob([toJsonString(RouteSchema, route, { useProtoFieldName: true, prettySpaces: 2 }), "\n"], { type: "application/json" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${route.id}.json` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function CopyDialog({ route, close }: { route: Route; close: () => void }) {
  const name = useSignal(`${route.name || route.id} (copy)`), task = useTask();
  const copy = () => task.run(async () => {
    const id = freeId(name.value);
    await store({ ...route, id, name: name.value.trim() }, 0);
    go("routes", id);
  });
  return (
    <Dialog title="Copy this route" onClose={close}>
      <Form onSubmit={copy}>
        <Field name="name" label="Name of the copy" value={name.value} onChange={(text) => (name.value = text)} help="Recorded days stay with the original." />
        {task.problem}
        <div class="row end"><button type="button" onClick={close}>Cancel</button><button class="primary" disabled={task.busy}>Make the copy</button></div>
      </Form>
    </Dialog>
  );
}

function DeleteDialog({ summary, close }: { summary: Summary; close: () => void }) {
  // What the dispatcher saw on opening the question, so that a colleague's later edit is not deleted unseen.
  const task = useTask(), { routeId, revision: expectedRevision } = useSignal(summary).value;
  const remove = () => task.run(async () => {
    await api.routes.deleteRoute({ routeId, expectedRevision }, PATIENT);
    go("routes");
  });
  return (
    <Dialog title={<>Delete <bdi>{titleOf(summary)}</bdi>?</>} onClose={close}>
      <p>This cannot be undone. A driver who is under way can finish the day.</p>
      {task.problem}
      <div class="row end"><button onClick={close}>Cancel</button><button class="danger" disabled={task.busy} onClick={remove}>Delete the route</button></div>
    </Dialog>
  );
}
