// Installs the worker that keeps the app on the device, and says when a newer app is ready.

import { signal } from "@preact/signals";
import { WORKER } from "./trusted";

/** Set while a newer version waits. Calling it reloads into that version. */
export const update = signal<(() => void) | null>(null);

export async function keepOnDevice() {
  // Browsers offer workers only over HTTPS, and on localhost.
  if (!("serviceWorker" in navigator)) return;
  const workers = navigator.serviceWorker;
  const registration = await workers.register(WORKER).catch(() => workers.getRegistration());
  if (!registration) return;

  const offer = () => {
    if (!registration.waiting || !registration.active) return;
    update.value = () => {
      // Another tab may have let it in already.
      if (!registration.waiting) return location.reload();
      workers.addEventListener("controllerchange", () => location.reload());
      registration.waiting.postMessage("take over");
    };
  };
  const follow = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", follow);
  follow();
  offer();

  // An installed app may stay open for weeks.
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) registration.update().catch(() => undefined);
  });
}
