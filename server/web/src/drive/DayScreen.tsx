// The one screen of a day: where to go, what is on board, and what to do now.

import { useSignal } from "@preact/signals";
import { CircleCheckBig, Clock, CloudCheck, CloudOff, CloudUpload, DoorClosed, Ellipsis, SkipForward, Undo2 } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { progress } from "../day/fold";
import { DayState } from "../gen/restock/v1/day_service_pb";
import { StepKind } from "../gen/restock/v1/policy_service_pb";
import { formatDate, localDate } from "../numbers";
import { placeOf } from "../route/places";
import { Bar } from "../ui/Bar";
import { Notice } from "../ui/Notice";
import { update } from "../updates";
import { Load } from "./Load";
import { type SheetName, Sheet } from "./Menu";
import { StepCard } from "./StepCard";
import { once } from "./once";
import type { Session } from "./session";
import { locale, nameOf, words } from "./words";
import type { Workday } from "./workday";

export interface DayProps {
  session: Session;
  workday: Workday;
}

export function DayScreen({ session, workday }: DayProps) {
  const t = words.value;
  const day = workday.day.value;
  const { route, started } = workday;
  const sheet = useSignal<SheetName | undefined>(undefined);
  const open = (name?: SheetName) => (sheet.value = name);
  const ended = day.state === DayState.ENDED;
  const step = started ? day.advice?.steps.at(0) : undefined;
  const { done, all } = progress(day);
  const next = step && day.remaining.at(0);
  const title = route.name || route.id;
  useEffect(() => void (document.title = title), [title]);

  return (
    <>
      <header>
        <div>
          <h1>
            <bdi>{title}</bdi>
          </h1>
          <p>{started ? t.progress(done, all) : formatDate(locale.value, workday.key.date)}</p>
        </div>
        <Outbox session={session} />
        <Bar parts={{ done }} whole={all} />
      </header>
      <main aria-busy={session.busy.value}>
        <Notices session={session} workday={workday} />
        {step && day.onBoard && <Load route={route} onBoard={day.onBoard} />}
        {ended ? (
          <Ending session={session} workday={workday} />
        ) : step ? (
          <StepCard session={session} workday={workday} step={step} open={open} />
        ) : (
          <Beginning session={session} workday={workday} />
        )}
      </main>
      <nav>
        <button disabled={!next || step.kind !== StepKind.VISIT} onClick={once(() => next && session.act((w) => w.closed(next)))}>
          <DoorClosed />
          {t.closed}
        </button>
        <button
          disabled={!next}
          onClick={once(() => next && (step.kind === StepKind.VISIT ? session.act((w) => w.skip(next)) : open("skip")))}
        >
          <SkipForward />
          {t.skip}
        </button>
        <button disabled={!next || day.remaining.length < 2} onClick={() => open("later")}>
          <Clock />
          {t.later}
        </button>
        <button disabled={!started} onClick={once(() => session.undo())}>
          <Undo2 />
          {t.undo}
        </button>
        <button onClick={() => open("menu")}>
          <Ellipsis />
          {t.menu}
        </button>
      </nav>
      {sheet.value && <Sheet key={sheet.value} name={sheet.value} open={open} session={session} workday={workday} />}
    </>
  );
}

function Outbox({ session }: { session: Session }) {
  const t = words.value;
  const count = session.shelf.outbox.value.length;
  const up = session.link.value === "up";
  const Icon = !up ? CloudOff : count > 0 ? CloudUpload : CloudCheck;
  return (
    <p class={`outbox ${up ? "" : "down"}`} role={up ? undefined : "status"}>
      <Icon />
      {!up && count > 0 && <span class="unseen">{t.noSignal}, </span>}
      {count > 0 ? t.waiting(count) : up ? t.sent : t.noSignal}
    </p>
  );
}

function Notices({ session, workday }: DayProps) {
  const t = words.value;
  const notice = session.notice.value;
  const { date } = workday.key;
  return (
    <>
      {session.link.value === "expired" && <Notice kind="warning">{t.expired}</Notice>}
      {session.courier.refused.value && <Notice kind="warning">{t.refused}</Notice>}
      {session.shelf.failed.value && <Notice kind="warning">{t.notSaved}</Notice>}
      {session.routeMissing.value && !workday.started && <Notice kind="warning">{t.noSuchRoute}</Notice>}
      {notice && <Notice kind={notice === "failed" ? "error" : "info"}>{t[notice]}</Notice>}
      {date !== localDate() && workday.day.value.state === DayState.UNDER_WAY && (
        <Notice>{t.earlierDay(formatDate(locale.value, date))}</Notice>
      )}
      {update.value && !session.shelf.failed.value && (
        <Notice
          action={
            <button disabled={session.busy.value} onClick={update.value}>
              {t.update}
            </button>
          }
        >
          {t.updateReady}
        </Notice>
      )}
    </>
  );
}

function Beginning({ session, workday }: DayProps) {
  const t = words.value;
  const { remaining, added } = workday.day.value;
  const stops = workday.chosen ? remaining : workday.adviser.whole.stops;
  return (
    <>
      <section class="card">
        <h2>{t.stopsToday(stops.length)}</h2>
        <ol class="stops">
          {stops.map((id, i) => (
            <li key={id}>
              <span class="number">{i + 1}</span>
              <bdi>{nameOf(placeOf(workday.route, added, id))}</bdi>
            </li>
          ))}
        </ol>
      </section>
      <div class="actions">
        <button class="primary" onClick={once(() => session.start())}>
          {t.startDay}
        </button>
      </div>
    </>
  );
}

function Ending({ session, workday }: DayProps) {
  const t = words.value;
  const { visits, skipped } = workday.day.value;
  return (
    <>
      <section class="card ending" role="status">
        <CircleCheckBig />
        <h2>{t.dayDone}</h2>
        <dl>
          <div>
            <dt>{t.served}</dt>
            <dd>{visits.length}</dd>
          </div>
          <div>
            <dt>{t.skipped}</dt>
            <dd>{skipped.length}</dd>
          </div>
        </dl>
      </section>
      <div class="actions">
        <button onClick={once(() => session.nextDay())}>{t.nextRound}</button>
      </div>
    </>
  );
}
