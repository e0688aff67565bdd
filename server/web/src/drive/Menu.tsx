// The sheets for all that is not a usual stop.

import { Flag, Forward, Link, ListOrdered, MapPinPlus, Scale, SkipForward, Warehouse } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { leavingWith } from "../day/steps";
import { Action, StepKind } from "../gen/restock/v1/policy_service_pb";
import { placeOf, sitesOf } from "../route/places";
import { itemsInUse } from "../route/usual";
import { Dialog } from "../ui/Dialog";
import { Field } from "../ui/Field";
import { AmountsForm } from "./AmountsForm";
import type { DayProps } from "./DayScreen";
import { LinkForm } from "./LinkForm";
import { AddStop, AllStops, NewCustomer } from "./Stops";
import { LANGUAGES, chooseLanguage, language, nameOf, words } from "./words";
import type { Workday } from "./workday";

export type SheetName = "menu" | "skip" | "later" | "load" | "stops" | "add" | "customer" | "end" | "link";

export interface SheetProps extends DayProps {
  open: (sheet?: SheetName) => void;
  /** Closes the sheet, and acts. */
  act: (action: (workday: Workday) => Promise<unknown>) => void;
}

export function Sheet({ name, ...given }: Omit<SheetProps, "act"> & { name: SheetName }) {
  const t = words.value;
  const { session, workday, open } = given;
  const { remaining, added } = workday.day.value;
  const act: SheetProps["act"] = (action) => {
    open();
    void session.act(action);
  };
  const props = { ...given, act };
  const next = <bdi>{nameOf(placeOf(workday.route, added, remaining[0] ?? ""))}</bdi>;
  const sheets: Record<SheetName, () => [ComponentChildren, ComponentChildren]> = {
    menu: () => [t.menu, <Menu {...props} />],
    load: () => [t.otherLoad, <OtherLoad {...props} />],
    stops: () => [t.allStops, <AllStops {...props} />],
    add: () => [t.addStop, <AddStop {...props} />],
    customer: () => [t.newCustomer, <NewCustomer {...props} />],
    link: () => [t.openLink, <LinkForm />],
    // On the way to a site, "skip" could mean the trip or the stop after it.
    skip: () => [
      t.skip,
      <div class="choices">
        {canGoOn(workday) && (
          <button onClick={() => act((w) => w.goOn())}>
            <Forward />
            {t.goOn}
          </button>
        )}
        <button onClick={() => act((w) => w.skip(remaining[0]))}>
          <SkipForward />
          <span>
            {t.nextStop} <small>{next}</small>
          </span>
        </button>
      </div>,
    ],
    later: () => [
      next,
      <div class="choices">
        <button onClick={() => act((w) => w.place(remaining[0], remaining.at(2)))}>{t.afterNext}</button>
        <button onClick={() => act((w) => w.place(remaining[0]))}>{t.atTheEnd}</button>
      </div>,
    ],
    end: () => [
      t.endDay,
      <>
        <p>{t.endEarly(remaining.length)}</p>
        <button class="primary" onClick={() => act((w) => w.end())}>
          {t.endDay}
        </button>
      </>,
    ],
  };
  const [title, content] = sheets[name]();
  return (
    <Dialog title={title} closeLabel={t.close} onClose={() => open()}>
      {content}
    </Dialog>
  );
}

/** Whether the next step is a trip that the driver could leave out. */
function canGoOn(workday: Workday) {
  const { advice } = workday.day.value;
  const kind = advice?.steps.at(0)?.kind;
  return kind === StepKind.RETURN || (kind === StepKind.RELOAD && advice?.action !== Action.START);
}

function Menu({ workday, open, act }: SheetProps) {
  const t = words.value;
  const { route } = workday;
  const { advice } = workday.day.value;
  const [depot, ...others] = sitesOf(route);
  const kind = workday.started ? advice?.steps.at(0)?.kind : undefined;
  return (
    <>
      <div class="choices">
        {kind && (
          <>
            <button onClick={() => open("stops")}>
              <ListOrdered />
              {t.allStops}
            </button>
            <button onClick={() => open("add")}>
              <MapPinPlus />
              {t.addStop}
            </button>
            <button onClick={() => act((w) => w.arriveAt(depot))}>
              <Warehouse />
              {t.atDepot}
            </button>
            {others.map((site) => (
              <button key={site.id} onClick={() => act((w) => w.arriveAt(site))}>
                <Warehouse />
                <span>
                  {t.atSite}{" "}
                  <small>
                    <bdi>{nameOf(site)}</bdi>
                  </small>
                </span>
              </button>
            ))}
            <button disabled={kind !== StepKind.RELOAD && !workday.leftSiteLast()} onClick={() => open("load")}>
              <Scale />
              {t.otherLoad}
            </button>
            {canGoOn(workday) && (
              <button onClick={() => act((w) => w.goOn())}>
                <Forward />
                {t.goOn}
              </button>
            )}
            {kind !== StepKind.END && (
              <button onClick={() => open("end")}>
                <Flag />
                {t.endDay}
              </button>
            )}
          </>
        )}
        <button onClick={() => open("link")}>
          <Link />
          {t.openLink}
        </button>
      </div>
      <LanguageMenu />
    </>
  );
}

export function LanguageMenu() {
  const options = Object.entries(LANGUAGES).map(([code, { language }]) => [code, language] as const);
  return <Field name="language" label={words.value.languageLabel} options={options} value={language.value} onChange={chooseLanguage} />;
}

/** Either at a site, instead of the advised load, or after leaving one, as a correction. */
function OtherLoad({ workday, act }: SheetProps) {
  const t = words.value;
  const { route } = workday;
  const { advice, onBoard } = workday.day.value;
  const step = advice?.steps.at(0);
  const loading = step?.kind === StepKind.RELOAD;
  return (
    <>
      <p>{t.otherLoadHelp}</p>
      <AmountsForm
        route={route}
        items={itemsInUse(route)}
        labels={{ delivery: t.goods, pickup: t.collected }}
        load={loading ? leavingWith(route, step, onBoard) : onBoard}
        onDone={(load) => act((w) => (loading ? w.leaveSite(load) : w.correctLoad(load)))}
      />
    </>
  );
}
