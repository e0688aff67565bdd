// Choosing a day's stops, and adding one.

import { create } from "@bufbuild/protobuf";
import { useSignal } from "@preact/signals";
import { PATIENT } from "../../api/client";
import { isOutage } from "../../api/errors";
import type { Draft } from "../../day/log";
import { type Customer, type Route, CustomerSchema } from "../../gen/restock/v1/route_pb";
import { placeOf, uniqueId } from "../../route/places";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Field";
import { matches } from "../../ui/search";
import { api } from "../fleet";
import { count, nameOf } from "../format";
import { SearchBox, useTask } from "../parts";
import { useStopFields } from "../routes/StopFields";
import { withChosen } from "./order";

interface Props {
  route: Route;
  revision: number;
  date: string;
  added: Customer[];
  served: string[];
  remaining: string[];
  change: (draft: Draft) => Promise<void>;
  close: () => void;
}

/** Solves the day before the driver asks. That also finds a stop that cannot be reached, while the dispatcher can still correct it. */
async function planAhead({ route, revision, date }: Props, stops: string[], added: Customer[]) {
  if (stops.length === 0) return;
  await api.policies.planDay({ routeId: route.id, revision, date, stops, added }, PATIENT).catch((error: unknown) => {
    if (!isOutage(error)) throw error;
  });
}

export function ChooseStops(props: Props) {
  const { route, revision, added, served, remaining, change, close } = props;
  const task = useTask();
  const all = [...route.customers, ...added].filter(({ id }) => !served.includes(id) || remaining.includes(id));
  const chosen = useSignal(new Set(remaining));
  const search = useSignal("");
  const shown = all.filter(({ id, name }) => matches(search.value, id, name));
  const tick = (customers: Customer[], on: boolean) => {
    const next = new Set(chosen.value);
    for (const { id } of customers) next[on ? "add" : "delete"](id);
    chosen.value = next;
  };
  const save = () =>
    task.run(async () => {
      const stops = withChosen(
        remaining,
        all.map(({ id }) => id),
        chosen.value,
      );
      await planAhead(props, stops, added);
      await change({ kind: { case: "chosen", value: { routeRevision: revision, stops } } });
      close();
    });
  return (
    <Dialog title="Choose the day’s stops" onClose={close}>
      <div class="row unbroken">
        <SearchBox label="Find a stop" value={search.value} onChange={(text) => (search.value = text)} />
        <button onClick={() => tick(shown, true)}>All</button>
        <button onClick={() => tick(shown, false)}>None</button>
      </div>
      <div class="ticks">
        {shown.map((customer) => (
          <label key={customer.id}>
            <input
              type="checkbox"
              checked={chosen.value.has(customer.id)}
              onChange={(event) => tick([customer], event.currentTarget.checked)}
            />
            <bdi>{nameOf(customer)}</bdi>
          </label>
        ))}
      </div>
      {task.problem}
      <div class="row end">
        <button onClick={close}>Cancel</button>
        <button class="primary" disabled={task.busy} onClick={save}>
          Save {count(chosen.value.size, "stop")}
        </button>
      </div>
    </Dialog>
  );
}

export function AddStop(props: Props) {
  const { route, added, served, remaining, change, close } = props;
  const task = useTask();
  const others = [...route.customers, ...added].filter(({ id }) => !served.includes(id) && !remaining.includes(id));
  const known = useSignal(others.at(0)?.id ?? "");
  const before = useSignal("");
  const fresh = useStopFields(route, create(CustomerSchema, { id: uniqueId("added") }));
  const save = () => {
    const customer = known.value ? undefined : fresh.read();
    const id = known.value || customer?.id;
    return (
      id &&
      task.run(async () => {
        const at = remaining.includes(before.value) ? remaining.indexOf(before.value) : remaining.length;
        await planAhead(props, remaining.toSpliced(at, 0, id), customer ? [...added, customer] : added);
        await change({ kind: { case: "placed", value: { customer: id, before: before.value, added: customer } } });
        close();
      })
    );
  };
  return (
    <Dialog title="Add a stop to this day" onClose={close}>
      <Form onSubmit={save}>
        {others.length > 0 && (
          <Field
            name="customer"
            label="Customer"
            value={known.value}
            onChange={(id) => (known.value = id)}
            options={[...others.map((customer) => [customer.id, nameOf(customer)] as const), ["", "A new customer…"]]}
          />
        )}
        {!known.value && fresh.fields}
        <Field
          name="before"
          label="When"
          value={before.value}
          onChange={(id) => (before.value = id)}
          options={[["", "At the end"], ...remaining.map((id) => [id, `Before ${nameOf(placeOf(route, added, id))}`] as const)]}
        />
        {task.problem}
        <div class="row end">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary" disabled={task.busy}>
            Add the stop
          </button>
        </div>
      </Form>
    </Dialog>
  );
}
