// Edits a route. Saving names the revision that the edit began from, so nobody's change is overwritten unseen.

import { create, equals } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { Plus } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { go } from "../../address";
import { PATIENT } from "../../api/client";
import { reasonOf } from "../../api/errors";
import { type Customer, type Route, CustomerSchema, RouteSchema } from "../../gen/restock/v1/route_pb";
import { uniqueId, withIds } from "../../route/places";
import { Notice } from "../../ui/Notice";
import { api, retrying, routes } from "../fleet";
import { MapView } from "../map/MapView";
import { PageHead, Waiting, useTask } from "../parts";
import { Conflict } from "./Conflict";
import { NoSuchRoute } from "./RoutePage";
import { RouteSettings } from "./RouteSettings";
import { StopDialog, StopRows } from "./StopRows";
import { withTrueLegs } from "./legs";
import { type Version, store } from "./store";

/** Edits that are not saved yet, by route. They outlast a look at another page. */
const unsaved = new Map<string, { base: Version; draft: Route }>();
addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

async function latest(routeId: string): Promise<Version> {
  const { route = create(RouteSchema), summary } = await api.routes.getRoute({ routeId }, PATIENT);
  return { route: withIds(route), revision: summary?.revision ?? 0 };
}

export function Editor({ routeId }: { routeId: string }) {
  const [work, setWork] = useState(unsaved.get(routeId));
  useEffect(
    () =>
      work
        ? undefined
        : retrying(
            () => latest(routeId),
            (base) => setWork({ base, draft: base.route }),
          ),
    [],
  );
  if (!work) return routes.value?.has(routeId) ? <Waiting /> : <NoSuchRoute />;
  const change = (draft: Route, base = work.base) => {
    if (equals(RouteSchema, draft, base.route)) unsaved.delete(routeId);
    else unsaved.set(routeId, { base, draft });
    setWork({ base, draft });
  };
  return <Editing {...work} change={change} />;
}

function Editing({ base, draft, change }: { base: Version; draft: Route; change: (draft: Route, base?: Version) => void }) {
  const task = useTask();
  const open = useSignal<Customer | undefined>(undefined);
  const theirs = useSignal<Version | undefined>(undefined);
  const stored = routes.value?.get(draft.id);
  const setStops = (customers: Customer[]) => change({ ...draft, customers });
  const leave = () => {
    unsaved.delete(draft.id);
    go("routes", draft.id);
  };
  const save = (route: Route, over: Version) =>
    task.run(async () => {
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
        <button class="primary" form="settings" disabled={task.busy}>
          {task.busy ? "Saving…" : "Save"}
        </button>
      </PageHead>
      {task.problem}
      {!stored && <Notice kind="warning">Someone else has deleted this route. Saving brings it back.</Notice>}
      {stored && stored.revision > base.revision && !task.busy && (
        <Notice kind="warning">Someone else has just changed this route. When you save, you can keep both sets of changes.</Notice>
      )}
      <RouteSettings key={base.revision} route={draft} change={change} onSubmit={() => save(draft, base)} />
      <div class="halves">
        <div class="card">
          <StopRows route={draft} setStops={setStops} edit={(stop) => (open.value = stop)} />
          <div class="card-foot">
            <button onClick={() => (open.value = create(CustomerSchema, { id: uniqueId("stop") }))}>
              <Plus />
              Add a stop
            </button>
          </div>
        </div>
        <MapView rounds={[{ route: draft }]} />
      </div>
      {open.value && <StopDialog route={draft} stop={open.value} keep={keepStop} close={() => (open.value = undefined)} />}
      {theirs.value && (
        <Conflict
          base={base.route}
          mine={draft}
          theirs={theirs.value}
          save={save}
          discard={leave}
          close={() => (theirs.value = undefined)}
        />
      )}
    </>
  );
}
