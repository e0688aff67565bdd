// Keeps one whole version of the app, so that it opens with no signal. A new version
// is fetched beside the old one, and waits until the page lets it take over. The day
// itself is in IndexedDB, which this file never touches.

declare const self: ServiceWorkerGlobalScope;
/** Both are filled in by tools/js/bundle.js. */
declare const SHELL: string[];
declare const VERSION: string;

const prefix = `restock ${self.registration.scope} `;
const cacheName = prefix + VERSION;
const addresses = SHELL.map((name) => new URL(name, self.registration.scope).href);

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", () => void self.skipWaiting());

self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname.replace(/\/$/, "/index.html");
  if (event.request.method !== "GET" || !addresses.includes(address)) return;
  event.respondWith(caches.match(address, { cacheName, ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
});

// A captive portal's page, or a file of another version from a replica that is not yet
// upgraded, would be kept for good. The hash refuses both, and the browser tries again later.
async function install() {
  const responses = await Promise.all(addresses.map((address) => fetch(address, { cache: "no-cache" })));
  const content = new Blob(await Promise.all(responses.map((response) => response.clone().blob())));
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", await content.arrayBuffer()));
  const found = Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (!found.startsWith(VERSION)) throw new Error("The files that came are not this version's.");

  const cache = await caches.open(cacheName);
  await Promise.all(responses.map((response, i) => cache.put(addresses[i], response)));
}

async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

export {};
