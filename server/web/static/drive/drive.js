// The driver's side: start a day, report each visit, read the next steps.

import { LinkLost } from "../api.js";
import { fill, find, messageOf, onSubmit, show } from "../dom.js";
import { customerName, named, stepItems } from "../words.js";
import { Day } from "./day.js";
import { BadEntry } from "./entry.js";
import { blame, entryInWords, showEntry, typedEntry } from "./form.js";

const routeInput = find("route-id", HTMLInputElement);
const controls = find("drive-controls", HTMLFieldSetElement);

let day = Day.resume();
let wantedRoute = "";

export function dayUnderWay() {
  return day !== null;
}

/** @param {string} routeId The route that a link asked for; empty for none. */
export function openDrive(routeId) {
  wantedRoute = routeId;
  routeInput.value = routeId || routeInput.value;
  render();
}

function render() {
  show("start", !day);
  show("day", day !== null);
  fill("start-problem");
  fill("report-problem");
  if (!day) return;

  const { routeId, revision, name, customers, vehicle, reported, answers, draft } = day.state;
  const { decision, entry, outage } = day.latest, next = decision.steps[decision.steps.length - 1];
  fill("day-route", named(name || routeId));
  fill("day-progress", `${reported} of ${customers} visited · revision ${revision}`);
  Object.assign(find("day-bar", HTMLProgressElement), { max: customers, value: reported });
  fill("outage", outage !== "" && `${outage} Your entry is kept. These steps come from today's plan on this phone, and are the same as the server's.`);
  fill("day-note", [
    wantedRoute !== "" && wantedRoute !== routeId && "End this day before you start another route.",
    decision.latest_revision !== revision && "The route has changed since you started. Today stays as planned.",
    !day.kept && "This browser cannot store the day. Do not reload or close the page.",
  ].filter(Boolean).join(" "));
  fill("next-steps", ...stepItems(decision.steps, vehicle.unit, decision.action === "ACTION_START"));
  fill("last-entry", `You entered: ${entryInWords(entry, vehicle.unit)}.`);
  show("correction", answers.length > 1);
  fill("report-title", "After ", named(customerName({ id: next.place, name: next.name })));
  showEntry(draft, vehicle);
  show("report", !decision.final);
  show("end-day", decision.final);
  show("early-end", !decision.final);
}

/**
 * Holds the controls still until the server has answered, so that a second tap does nothing.
 * @param {string} problemId Where to say what went wrong.
 * @param {() => Promise<unknown>} request
 */
async function attempt(problemId, request) {
  const focused = document.activeElement;
  fill(problemId);
  controls.disabled = true;
  try {
    await request().finally(() => (controls.disabled = false));
  } catch (error) {
    fill(problemId, messageOf(error), error instanceof LinkLost && " What you entered is kept. Try again when you have a signal.");
    if (focused instanceof HTMLElement) focused.focus();
    blame(error instanceof BadEntry ? error.field : null);
    return;
  }
  render();
  find("next-title", HTMLElement).focus({ preventScroll: true });
  scrollTo(0, 0);
}

function endDay() {
  routeInput.value = wantedRoute || (day?.state.routeId ?? "");
  day?.end();
  day = null;
  find("early-end", HTMLDetailsElement).open = false;
  render();
  routeInput.focus();
}

onSubmit("start", () => attempt("start-problem", async () => {
  day = await Day.start(routeInput.value.trim());
  wantedRoute = "";
  history.replaceState(null, "", "#/drive");
}));
onSubmit("report", () => attempt("report-problem", async () => day?.report()));
find("report", HTMLFormElement).addEventListener("input", () => day?.type(typedEntry()));
find("correct", HTMLButtonElement).addEventListener("click", () => {
  day?.takeBack();
  render();
  find("report-title", HTMLElement).focus();
});
find("end-day", HTMLButtonElement).addEventListener("click", endDay);
find("end-day-early", HTMLButtonElement).addEventListener("click", endDay);

// A second tab follows the day, rather than overwrite it later with an older one.
addEventListener("storage", () => {
  day = Day.resume();
  render();
});
