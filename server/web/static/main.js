// Picks the side from the address: #/routes, #/routes/ID, #/drive or #/drive/ID.

import { openDispatch } from "./dispatch/dispatch.js";
import { find, show } from "./dom.js";
import { dayUnderWay, openDrive } from "./drive/drive.js";

function navigate() {
  const [, side = dayUnderWay() ? "drive" : "routes", ...rest] = location.hash.split("/");
  const driving = side === "drive", routeId = unescaped(rest.join("/"));
  show("drive", driving);
  show("dispatch", !driving);
  find("to-drive", HTMLElement).ariaCurrent = driving ? "page" : null;
  find("to-dispatch", HTMLElement).ariaCurrent = driving ? null : "page";
  if (driving) openDrive(routeId);
  else openDispatch(routeId);
}

/** @param {string} text Typed by hand, it may hold a bare percent sign. */
function unescaped(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

addEventListener("hashchange", navigate);
navigate();
