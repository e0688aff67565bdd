// The driver's app, at #/drive/ROUTE.

import { useEffect, useMemo, useState } from "preact/hooks";
import { type Address, address, href } from "../address";
import { keep } from "../preferences";
import { Notice } from "../ui/Notice";
import { DayScreen } from "./DayScreen";
import { LinkForm } from "./LinkForm";
import { LanguageMenu } from "./Menu";
import "./drive.css";
import { Courier, lastRoute } from "./link";
import { Session } from "./session";
import { Shelf } from "./shelf";
import { language, words } from "./words";

let device: Promise<Courier> | undefined;

/** Keeps a link's key, and takes it out of the address and so out of the history. */
function accept({ routeId, key }: Address) {
  keep("route", routeId);
  if (key) keep(`key.${routeId}`, key);
  history.replaceState(null, "", href("drive", routeId));
}

export function Driver() {
  const [courier, setCourier] = useState<Courier>();
  const opened = address.value;
  const routeId = opened.routeId || lastRoute();
  useEffect(() => void (device ??= Shelf.open().then((shelf) => new Courier(shelf))).then(setCourier), []);
  useEffect(() => void (document.documentElement.lang = language.value), [language.value]);

  const session = useMemo(() => {
    if (!courier || !routeId) return undefined;
    accept({ ...opened, routeId });
    courier.send();
    return new Session(routeId, courier.shelf, courier);
  }, [courier, opened]);
  useEffect(() => () => session?.close(), [session]);

  const workday = session?.workday.value;
  return <div class="driver">{workday ? <DayScreen session={session} workday={workday} /> : courier && <Welcome session={session} />}</div>;
}

function Welcome({ session }: { session?: Session }) {
  const t = words.value;
  const link = session?.link.value;
  const problem = link === "expired" ? t.expired : session?.routeMissing.value ? t.noSuchRoute : link === "down" && t.needsSignal;
  return (
    <main class="welcome stack">
      <img src="icon.svg" alt="" width="56" height="56" />
      <h1>{session && !problem ? t.loading : t.openLink}</h1>
      {problem && <Notice kind="warning">{problem}</Notice>}
      {(!session || problem) && <LinkForm />}
      <LanguageMenu />
    </main>
  );
}
