import { type Route } from "../../gen/restock/v1/route_pb";
import { Dialog } from "../../ui/Dialog";
import { Notice } from "../../ui/Notice";
import { merge } from "./merge";
import { type Version } from "./store";

interface ConflictProps {
  base: Route;
  mine: Route;
  theirs: Version;
  save: (route: Route, over: Version) => unknown;
  discard: () => void;
  close: () => void;
}

export function Conflict({ base, mine, theirs, save, discard, close }: ConflictProps) {
  const { route, clashes } = merge(base, mine, theirs.route);
  return (
    <Dialog title="Someone else changed this route" onClose={close}>
      <p>They saved while you were editing, so your changes are not saved yet.</p>
      {clashes.length === 0 ? (
        <p>You changed different things, so both sets of changes can be kept.</p>
      ) : (
        <Notice kind="warning">
          You both changed <bdi>{clashes.join(", ")}</bdi>. If you save, yours replaces theirs there. Their other changes are kept.
        </Notice>
      )}
      <div class="row end">
        <button onClick={discard}>Discard mine</button>
        <button class="primary" onClick={() => save(route, theirs)}>
          {clashes.length === 0 ? "Keep both" : "Save mine"}
        </button>
      </div>
    </Dialog>
  );
}
