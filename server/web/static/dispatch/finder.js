// The search box and the list of routes under it.

/** @import { Summary } from "./types.js" */
import { Refused, listRoutes } from "../api.js";
import { element, fill, find, messageOf, onSubmit, show } from "../dom.js";
import { named } from "../words.js";

const TYPING_PAUSE_MS = 200;
const query = find("query", HTMLInputElement);
const list = find("routes", HTMLUListElement);

let newest = 0, typing = 0, nextPage = "", openId = "";

/** @param {string} id */
export function routeAddress(id) {
  return `#/routes/${encodeURIComponent(id)}`;
}

/** @param {string} id */
export function markOpenRoute(id) {
  openId = id;
  for (const link of list.querySelectorAll("a")) link.ariaCurrent = link.hash === routeAddress(id) ? "true" : null;
}

/** Lists the first page of matches, or adds a later one. */
export async function search(page = "") {
  const turn = ++newest;
  try {
    const found = await listRoutes(query.value.trim(), page);
    if (turn !== newest) return;
    const items = found.routes.map(routeItem);
    if (page === "") list.replaceChildren();
    list.append(...items);
    if (page !== "") items.at(0)?.querySelector("a")?.focus();
    nextPage = found.next_page_token;
    markOpenRoute(openId);
    show("more-routes", nextPage !== "");
    fill("routes-problem");
    fill("routes-note", list.children.length === 0 && nextPage === "" &&
      (query.value ? "No route matches." : "No routes yet. Upload one to begin."));
  } catch (error) {
    if (turn !== newest) return;
    if (error instanceof Refused && error.status === 403) {
      fill("routes-problem", "This token may not list routes. ", element("a", { href: "#/drive" }, "Go to the driver's side"), ".");
    } else {
      fill("routes-problem", messageOf(error), " ", element("button", { className: "quiet", onclick: () => search(page) }, "Try again"));
    }
  }
}

/** @param {Summary} summary */
function routeItem({ route_id, name, customer_count }) {
  return element("li", {}, element("a", { href: routeAddress(route_id) },
    element("strong", {}, named(name || route_id)),
    element("small", {}, name !== "" && named(route_id), name !== "" && " · ",
      customer_count === 1 ? "1 customer" : `${customer_count} customers`)));
}

query.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(search, TYPING_PAUSE_MS);
});
onSubmit("search", () => search());
find("more-routes", HTMLButtonElement).addEventListener("click", () => search(nextPage));
