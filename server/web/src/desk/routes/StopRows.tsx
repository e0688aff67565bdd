// The stops of a route that is being edited.

import { ArrowDown, ArrowUp, Pencil, Trash2 } from "lucide-preact";
import { type Customer, type Route } from "../../gen/restock/v1/route_pb";
import { itemsInUse, usualAmount } from "../../route/usual";
import { keyOf } from "../../route/vehicle";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Field";
import { itemLabel, nameOf, roughly } from "../format";
import { useStopFields } from "./StopFields";

export function StopRows({
  route,
  setStops,
  edit,
}: {
  route: Route;
  setStops: (stops: Customer[]) => void;
  edit: (stop: Customer) => void;
}) {
  const { customers } = route;
  const items = itemsInUse(route).slice(0, 2);
  const swap = (i: number) => setStops(customers.toSpliced(i, 2, customers[i + 1], customers[i]));
  return (
    <table>
      <thead>
        <tr>
          <th>Stop</th>
          {items.map((item) => (
            <th key={keyOf(item)} class="figures wide">
              {itemLabel(item)}
            </th>
          ))}
          <th>
            <span class="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {customers.map((stop, i) => (
          <tr key={stop.id}>
            <th scope="row">
              <span class="row unbroken">
                <span class="number">{i + 1}</span>
                <bdi>{nameOf(stop)}</bdi>
              </span>
            </th>
            {items.map((item) => (
              <td key={keyOf(item)} class="figures wide">
                {roughly(usualAmount(stop, item))}
              </td>
            ))}
            <td class="tools">
              <button class="icon" aria-label={`Move ${nameOf(stop)} up`} disabled={i === 0} onClick={() => swap(i - 1)}>
                <ArrowUp />
              </button>
              <button class="icon" aria-label={`Move ${nameOf(stop)} down`} disabled={i === customers.length - 1} onClick={() => swap(i)}>
                <ArrowDown />
              </button>
              <button class="icon" aria-label={`Edit ${nameOf(stop)}`} onClick={() => edit(stop)}>
                <Pencil />
              </button>
              <button
                class="icon"
                aria-label={`Remove ${nameOf(stop)}`}
                disabled={customers.length === 1}
                onClick={() => setStops(customers.toSpliced(i, 1))}
              >
                <Trash2 />
              </button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function StopDialog({
  route,
  stop,
  keep,
  close,
}: {
  route: Route;
  stop: Customer;
  keep: (stop: Customer) => void;
  close: () => void;
}) {
  const { fields, read } = useStopFields(route, stop);
  return (
    <Dialog title={route.customers.includes(stop) ? "Edit the stop" : "Add a stop"} onClose={close}>
      <Form onSubmit={() => [read() ?? []].flat().forEach(keep)}>
        {fields}
        <div class="row end">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary">OK</button>
        </div>
      </Form>
    </Dialog>
  );
}
