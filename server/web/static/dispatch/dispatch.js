// The dispatcher's side: routes to find and upload, beside the one that is open.

import { putRouteFile } from "../api.js";
import { fill, find, messageOf } from "../dom.js";
import { named } from "../words.js";
import { markOpenRoute, routeAddress, search } from "./finder.js";
import { showRoute } from "./route.js";

const picker = find("upload", HTMLInputElement);
let listed = false;

/** @param {string} routeId Empty for none. */
export function openDispatch(routeId) {
  if (!listed || routeId === "") search();
  listed = true;
  markOpenRoute(routeId);
  showRoute(routeId);
}

/** @param {File} file */
async function upload(file) {
  fill("upload-problem");
  fill("upload-result", "Solving ", named(file.name), "…");
  try {
    const { summary, unchanged } = await putRouteFile(file.name, await file.arrayBuffer());
    fill("upload-result", named(summary.route_id),
      unchanged ? ` is unchanged, at revision ${summary.revision}.` : ` is stored as revision ${summary.revision}.`);
    search();
    if (location.hash === routeAddress(summary.route_id)) showRoute(summary.route_id);
    else location.hash = routeAddress(summary.route_id);
  } catch (error) {
    fill("upload-result");
    fill("upload-problem", "Could not store ", named(file.name), `.\n${messageOf(error)}`);
  }
}

picker.addEventListener("change", () => {
  const file = picker.files?.[0];
  // Cleared, so that the same file can be picked again once it is mended.
  if (file) upload(file).finally(() => (picker.value = ""));
});
