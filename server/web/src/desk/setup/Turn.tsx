import type { ComponentChildren } from "preact";
import { job, stagesOf, turn } from "./job";

/** The foot of a stage: the way back, and the given ways on. */
export function Turn({ busy, children }: { busy?: boolean; children: ComponentChildren }) {
  return (
    <div class="turn row end">
      {job.value.stage !== stagesOf(job.value)[0] && (
        <button type="button" disabled={busy} onClick={() => turn(-1)}>
          Back
        </button>
      )}
      {children}
    </div>
  );
}
