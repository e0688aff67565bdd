// The driver's app, at #/drive/ROUTE.

import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Address, address, href, parseAddress } from "../address";
import { keep, recallText } from "../preferences";
import { Field, Form } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { DayScreen } from "./DayScreen";
import { LanguageMenu } from "./Menu";
import { Courier } from "./link";
import { releasedDay } from "./released";
import { Session } from "./session";
import { Shelf } from "./shelf";
import { language, words } from "./words";
import "./drive.css";

let device: Promise<Courier> | undefined;

/** The route that this phone last drove, if any. */
export function lastRoute() {
  return recallText("route") || (releasedDay()?.routeId ?? "");
}

/** Keeps a link's key, and takes it out of the address and so out of the history. */
function accept({ routeId, key }: Address) {
  keep("route", routeId);
  if (key) keep(`key.${routeId}`, key);
  history.replaceState(null, "", href("drive", routeId));
}

export function Driver() {
  const [courier, setCourier] = useState<Courier>(), opened = address.value;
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
  const t = words.value, link = session?.link.value;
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

/** An app on an iPhone's home screen does not get the links that are tapped elsewhere. */
export function LinkForm() {
  const t = words.value, typed = useSignal(""), refused = useSignal(false);
  const open = () => {
    const text = typed.value.replace(/\s/g, ""), isToken = /^[\w-]+\.[\w-]+\.[\w-]+$/.test(text);
    // Some fleets hand out the address and a token of their own separately.
    const link = isToken ? { section: "drive", routeId: lastRoute(), key: text } : parseAddress(text.replace(/^[^#]*/, ""));
    refused.value = link.section !== "drive" || !link.routeId;
    if (!refused.value) address.value = link;
  };
  return (
    <Form onSubmit={open}>
      <Field name="link" label={t.link} value={typed.value} onChange={(text) => (typed.value = text)} help={t.openLinkHelp} problem={refused.value && t.notALink} />
      <button class="primary">{t.open}</button>
    </Form>
  );
}
