// The way from spreadsheets to published rounds. It outlasts a look at another page.

import { signal } from "@preact/signals";
import { go } from "../../address";
import type { ImportReport, RouteBacktest } from "../../gen/restock/v1/import_service_pb";
import type { RoundsPlan } from "../../gen/restock/v1/planner_service_pb";
import type { Route } from "../../gen/restock/v1/route_pb";
import type { Answers } from "./options";

export interface Upload {
  name: string;
  content: Uint8Array;
}

export type Stage = "Files" | "Columns" | "Saving" | "Rounds" | "Publish";

export interface Job {
  stage: Stage;
  stops?: Upload;
  history: Upload[];
  matrix?: Upload;
  answers: Answers;
  report?: ImportReport;
  /** As imported, or the stored route whose order is being improved. */
  routes: Route[];
  /** Of that stored route. */
  revision?: number;
  backtests?: RouteBacktest[];
  plan?: RoundsPlan;
}

const BLANK: Job = { stage: "Files", history: [], answers: { texts: {}, columns: [], compartments: [] }, routes: [] };

export const job = signal(BLANK);

export function amend(change: Partial<Job>) {
  job.value = { ...job.value, ...change };
}

/** Changes what is read, and so drops all that came of the last reading. */
export function amendInput(change: Partial<Job>) {
  amend({ routes: [], backtests: undefined, plan: undefined, ...change });
}

export function startOver() {
  job.value = BLANK;
}

export function planAnew(route: Route, revision: number) {
  job.value = { ...BLANK, stage: "Rounds", routes: [route], revision };
  go("new");
}

export function stagesOf({ revision, history }: Job): Stage[] {
  if (revision !== undefined) return ["Rounds", "Publish"];
  return ["Files", "Columns", ...(history.length > 0 ? ["Saving" as const] : []), "Rounds", "Publish"];
}

export function turn(steps: number) {
  const stages = stagesOf(job.value);
  amend({ stage: stages[stages.indexOf(job.value.stage) + steps] });
}

export function answer(change: Partial<Answers>) {
  amendInput({ answers: { ...job.value.answers, ...change } });
}
