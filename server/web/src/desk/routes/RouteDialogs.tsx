import { useSignal } from "@preact/signals";
import { go } from "../../address";
import { PATIENT } from "../../api/client";
import { type Route } from "../../gen/restock/v1/route_pb";
import type { Summary } from "../../gen/restock/v1/route_service_pb";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Field";
import { api, titleOf } from "../fleet";
import { useTask } from "../parts";
import { freeId, store } from "./store";

export function CopyDialog({ route, close }: { route: Route; close: () => void }) {
  const name = useSignal(`${route.name || route.id} (copy)`);
  const task = useTask();
  const copy = () =>
    task.run(async () => {
      const id = freeId(name.value);
      await store({ ...route, id, name: name.value.trim() }, 0);
      go("routes", id);
    });
  return (
    <Dialog title="Copy this route" onClose={close}>
      <Form onSubmit={copy}>
        <Field
          name="name"
          label="Name of the copy"
          value={name.value}
          onChange={(text) => (name.value = text)}
          help="Recorded days stay with the original."
        />
        {task.problem}
        <div class="row end">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary" disabled={task.busy}>
            Make the copy
          </button>
        </div>
      </Form>
    </Dialog>
  );
}

export function DeleteDialog({ summary, close }: { summary: Summary; close: () => void }) {
  // What the dispatcher saw on opening the question, so that a colleague's later edit is not deleted unseen.
  const task = useTask();
  const { routeId, revision: expectedRevision } = useSignal(summary).value;
  const remove = () =>
    task.run(async () => {
      await api.routes.deleteRoute({ routeId, expectedRevision }, PATIENT);
      go("routes");
    });
  return (
    <Dialog
      title={
        <>
          Delete <bdi>{titleOf(summary)}</bdi>?
        </>
      }
      onClose={close}
    >
      <p>This cannot be undone. A driver who is under way can finish the day.</p>
      {task.problem}
      <div class="row end">
        <button onClick={close}>Cancel</button>
        <button class="danger" disabled={task.busy} onClick={remove}>
          Delete the route
        </button>
      </div>
    </Dialog>
  );
}
