// Edits a route. Saving names the revision that the edit began from, so nobody's change is overwritten unseen.

import { create, equals } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { ArrowDown, ArrowUp, Pencil, Plus, Trash2 } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { go } from "../../address";
import { PATIENT } from "../../api/client";
import { reasonOf } from "../../api/errors";
import { type Customer, CustomerSchema, type Route, RouteSchema } from "../../gen/restock/v1/route_pb";
import { uniqueId, withIds } from "../../route/places";
import { itemsInUse, usualAmount } from "../../route/usual";
import { keyOf } from "../../route/vehicle";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { api, retrying, routes } from "../fleet";
import { itemLabel, nameOf } from "../format";
import { MapView } from "../map/MapView";
import { PageHead, Waiting, useTask } from "../parts";
import { NoSuchRoute, roughly } from "./RoutePage";
import { RouteSettings } from "./RouteSettings";
import { useStopFields } from "./StopFields";
import { withTrueLegs } from "./legs";
import { merge } from "./merge";
import { store } from "./store";

interface Version {
  route: Route;
  revision: number;
}

/** Edits that are not saved yet, by route. They outlast a look at another page. */
const unsaved = new Map<string, { base: Version; draft: Route }>();
addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

async function latest(routeId: string): Promise<Version> {
  const { route = create(RouteSchema), summary } = await api.routes.getRoute({ routeId }, PATIENT);
  return { route: withIds(route), revision: summary?.revision ?? 0 };
}

export function Editor({ routeId }: { routeId: string }) {
  const [work, setWork] = useState(unsaved.get(routeId));
  useEffect(() => (work ? undefined : retrying(() => latest(routeId), (base) => setWork({ base, draft: base.route }))), []);
  if (!work) return routes.value?.has(routeId) ? <Waiting /> : <NoSuchRoute />;
  const change = (draft: Route, base = work.base) => {
    if (equals(RouteSchema, draft, base.route)) unsaved.delete(routeId);
    else unsaved.set(routeId, { base, draft });
    setWork({ base, draft });
  };
  return <Editing {...work} change={change} />;
}

function Editing({ base, draft, change }: { base: Version; draft: Route; change: (draft: Route, base?: Version) => void }) {
  const task = useTask(), open = useSignal<Customer | undefined>(undefined), theirs = useSignal<Version | undefined>(undefined);
  const stored = routes.value?.get(draft.id), setStops = (customers: Customer[]) => change({ ...draft, customers });
  const leave = () => {
    unsaved.delete(draft.id);
    go("routes", draft.id);
  };
  const save = (route: Route, over: Version) => task.run(async () => {
    theirs.value = undefined;
    change(route, over);
    try {
      await store(withTrueLegs(route, over.route), stored ? over.revision : 0);
      leave();
    } catch (error) {
      if (reasonOf(error) !== "REVISION_CONFLICT") throw error;
      theirs.value = await latest(route.id);
    }
  }, route);
  const keepStop = (stop: Customer) => {
    const at = draft.customers.findIndex(({ id }) => id === stop.id);
    setStops(at < 0 ? [...draft.customers, stop] : draft.customers.with(at, stop));
    open.value = undefined;
  };

  return (
    <>
      <PageHead title={`Edit ${base.route.name || draft.id}`} below="Changes apply to days that have not been planned or started.">
        <button onClick={leave}>Cancel</button>
        <button class="primary" form="settings" disabled={task.busy}>{task.busy ? "Saving…" : "Save"}</button>
      </PageHead>
      {task.problem}
      {!stored && <Notice kind="warning">Someone else has deleted this route. Saving brings it back.</Notice>}
      {stored && stored.revision > base.revision && !task.busy && <Notice kind="warning">Someone else has just changed this route. When you save, you can keep both sets of changes.</Notice>}
      <RouteSettings key={base.revision} route={draft} change={change} onSubmit={() => save(draft, base)} />
      <div class="halves">
        <div class="card">
          <StopRows route={draft} setStops={setStops} edit={(stop) => (open.value = stop)} />
          <div class="card-foot"><button onClick={() => (open.value = create(CustomerSchema, { id: uniqueId("stop") }))}><Plus />Add a stop</button></div>
        </div>
        <MapView rounds={[{ route: draft }]} />
      </div>
      {open.value && <StopDialog route={draft} stop={open.value} keep={keepStop} close={() => (open.value = undefined)} />}
      {theirs.value && <Conflict base={base.route} mine={draft} theirs={theirs.value} save={save} discard={leave} close={() => (theirs.value = undefined)} />}
    </>
  );
}

function StopRows({ route, setStops, edit }: { route: Route; setStops: (stops: Customer[]) => void; edit: (stop: Customer) => void }) {
  const { customers } = route, items = itemsInUse(route).slice(0, 2);
  const swap = (i: number) => setStops(customers.toSpliced(i, 2, customers[i + 1], customers[i]));
  return (
    <table>
      <thead><tr><th>Stop</th>{items.map((item) => <th key={keyOf(item)} class="figures wide">{itemLabel(item)}</th>)}<th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
        {customers.map((stop, i) => (
          <tr key={stop.id}>
            <th scope="row"><span class="row unbroken"><span class="number">{i + 1}</span><bdi>{nameOf(stop)}</bdi></span></th>
            {items.map((item) => <td key={keyOf(item)} class="figures wide">{roughly(usualAmount(stop, item))}</td>)}
            <td class="tools">
              <button class="icon" aria-label={`Move ${nameOf(stop)} up`} disabled={i === 0} onClick={() => swap(i - 1)}><ArrowUp /></button>
              <button class="icon" aria-label={`Move ${nameOf(stop)} down`} disabled={i === customers.length - 1} onClick={() => swap(i)}><ArrowDown /></button>
              <button class="icon" aria-label={`Edit ${nameOf(stop)}`} onClick={() => edit(stop)}><Pencil /></button>
              <button class="icon" aria-label={`Remove ${nameOf(stop)}`} disabled={customers.length === 1} onClick={() => setStops(customers.toSpliced(i, 1))}><Trash2 /></button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function StopDialog({ route, stop, keep, close }: { route: Route; stop: Customer; keep: (stop: Customer) => void; close: () => void }) {
  const { fields, read } = useStopFields(route, stop);
  return (
    <Dialog title={route.customers.includes(stop) ? "Edit the stop" : "Add a stop"} onClose={close}>
      <Form onSubmit={() => [read() ?? []].flat().forEach(keep)}>
        {fields}
        <div class="row end"><button type="button" onClick={close}>Cancel</button><button class="primary">OK</button></div>
      </Form>
    </Dialog>
  );
}

interface ConflictProps {
  base: Route;
  mine: Route;
  theirs: Version;
  save: (route: Route, over: Version) => unknown;
  discard: () => void;
  close: () => void;
}

function Conflict({ base, mine, theirs, save, discard, close }: ConflictProps) {
  const { route, clashes } = merge(base, mine, theirs.route);
  return (
    <Dialog title="Someone else changed this route" onClose={close}>
      <p>They saved while you were editing, so your changes are not saved yet.</p>
      {clashes.length === 0
        ? <p>You changed different things, so both sets of changes can be kept.</p>
        : <Notice kind="warning">You both changed <bdi>{clashes.join(", ")}</bdi>. If you save, yours replaces theirs there. Their other changes are kept.</Notice>}
      <div class="row end">
        <button onClick={discard}>Discard mine</button>
        <button class="primary" onClick={() => save(route, theirs)}>{clashes.length === 0 ? "Keep both" : "Save mine"}</button>
      </div>
    </Dialog>
  );
}
