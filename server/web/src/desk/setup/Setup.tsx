// From spreadsheets to published rounds, one stage at a time.

import { Check } from "lucide-preact";
import { PageHead } from "../parts";
import { Columns } from "./Columns";
import { Files } from "./Files";
import { Publish } from "./Publish";
import { Rounds } from "./Rounds";
import { Saving } from "./Saving";
import { job, stagesOf, startOver } from "./job";

const PAGES = { Files, Columns, Saving, Rounds, Publish };

export function Setup() {
  const { stage, revision, routes, stops } = job.value;
  const stages = stagesOf(job.value);
  const Page = PAGES[stage];
  return (
    <>
      <PageHead title={revision === undefined ? "Import stops" : `Improve ${routes[0].name || routes[0].id}`}>
        {(stops ?? revision) !== undefined && (
          <button onClick={startOver}>{revision === undefined ? "Start over" : "Import instead"}</button>
        )}
      </PageHead>
      <ol class="stages">
        {stages.map((name, i) => (
          <li key={name} aria-current={name === stage ? "step" : undefined}>
            {i < stages.indexOf(stage) ? (
              <span class="number done">
                <Check />
              </span>
            ) : (
              <span class="number past">{i + 1}</span>
            )}
            {name}
          </li>
        ))}
      </ol>
      <Page />
    </>
  );
}
