// The place to drive to now, and what to do there.

import { Navigation } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { idOf } from "../day/log";
import { handedOver, leavingWith } from "../day/steps";
import { type Step, Action, StepKind } from "../gen/restock/v1/policy_service_pb";
import type { Amounts, Location } from "../gen/restock/v1/route_pb";
import { placeOf } from "../route/places";
import { itemsInUse, usualAmount } from "../route/usual";
import { type Item, amountOf, excess, isNothing, itemsOf, keyOf, possible, total } from "../route/vehicle";
import { AmountsForm } from "./AmountsForm";
import type { DayProps } from "./DayScreen";
import type { SheetName } from "./Menu";
import { once } from "./once";
import { amount, nameOf, words } from "./words";

interface Props extends DayProps {
  step: Step;
  open: (sheet: SheetName) => void;
}

export function StepCard(props: Props) {
  const { session, workday, step, open } = props;
  const { route } = workday;
  const t = words.value;
  const { advice, added, onBoard } = workday.day.value;
  const place = placeOf(route, added, step.place);
  const after = advice?.steps.at(1);

  // Each new step starts at the top, and a screen reader reads it out.
  const heading = useRef<HTMLHeadingElement>(null);
  const turn = `${idOf(workday.lastAction.value.at(0))} ${step.place}`;
  useLayoutEffect(() => {
    heading.current?.focus({ preventScroll: true });
    heading.current?.closest("main")?.scrollTo(0, 0);
  }, [turn]);

  const card = (kind: string, task: string, content: ComponentChildren) => (
    <section class={`card step ${kind}`}>
      <div class="place">
        <h2 ref={heading} tabIndex={-1}>
          <small>{task}</small> <bdi>{nameOf(place)}</bdi>
        </h2>
        {place.location && (
          <a class="button" href={navigationLink(place.location)} target="_blank" rel="noreferrer">
            <Navigation />
            {t.navigate}
          </a>
        )}
      </div>
      {content}
      {after && (
        <p class="then">
          {t.then} <bdi>{nameOf(placeOf(route, added, after.place))}</bdi>
        </p>
      )}
    </section>
  );

  switch (step.kind) {
    case StepKind.VISIT:
      return <Visit key={turn} {...props} turn={turn} frame={(fields) => card("visit", t.nextStop, fields)} />;
    case StepKind.RETURN: {
      const handed = possible(route, onBoard, handedOver(step));
      return (
        <>
          {card("detour", t.goBack, <Chores {...props} amounts={handed} labels={{ delivery: t.deliver, pickup: t.collect }} />)}
          <div class="actions">
            <button class="primary" onClick={once(() => session.act((w) => w.finishReturn()))}>
              {t.done}
            </button>
          </div>
        </>
      );
    }
    case StepKind.RELOAD: {
      const leaving = leavingWith(route, step, onBoard);
      const loads = total(excess(route, leaving, onBoard), "delivery") > 0;
      const task = advice?.action === Action.START ? (loads ? t.loadFirst : t.youAreHere) : loads ? t.reload : t.unloadFirst;
      return (
        <>
          {card("detour", task, <AtSite {...props} />)}
          <div class="actions">
            <button onClick={() => open("load")}>{t.otherAmount}</button>
            <button class="primary" onClick={once(() => session.act((w) => w.leaveSite()))}>
              {t.done}
            </button>
          </div>
        </>
      );
    }
    default:
      return (
        <>
          {card("visit", t.goHome, <p>{t.unloadAll}</p>)}
          <div class="actions">
            <button class="primary" onClick={once(() => session.act((w) => w.end()))}>
              {t.endDay}
            </button>
          </div>
        </>
      );
  }
}

/** Android asks which app to use. Elsewhere there is no such neutral address. */
function navigationLink({ lat, lon }: Location) {
  if (/Android/.test(navigator.userAgent)) return `geo:${lat},${lon}?q=${lat},${lon}`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) return `https://maps.apple.com/?daddr=${lat},${lon}`;
  return `https://www.google.com/maps/dir/?api=1&destination=${lat},${lon}`;
}

function Visit({ session, workday, step, turn, frame }: Props & { turn: string; frame: (fields: ComponentChildren) => ComponentChildren }) {
  const t = words.value;
  const { route, adviser } = workday;
  const { added, onBoard } = workday.day.value;
  const customer = [...(adviser.today?.route.customers ?? []), ...route.customers, ...added].find(({ id }) => id === step.place);
  const owed = workday.owedTo(step.place);
  const usual = (item: Item) => (isNothing(owed) ? customer && usualAmount(customer, item) : amountOf(owed, item));
  return (
    <AmountsForm
      route={route}
      items={itemsInUse(route)}
      usual={usual}
      onBoard={onBoard}
      draftKey={turn}
      frame={frame}
      labels={{ delivery: t.delivered, pickup: t.collected }}
      onDone={(wanted) => session.act((w) => w.serve(step.place, wanted))}
    />
  );
}

function AtSite(props: Props) {
  const { workday, step } = props;
  const { route } = workday;
  const t = words.value;
  const { onBoard } = workday.day.value;
  const leaving = leavingWith(route, step, onBoard);
  const taken = excess(route, onBoard, leaving);
  const loaded = excess(route, leaving, onBoard);
  if (isNothing(taken) && isNothing(loaded) && !isNothing(leaving)) return <p>{t.nothingHere}</p>;
  const change = (item: Item) => {
    if (amountOf(taken, item) > 0) return t.takeOff(amount(amountOf(taken, item), route.unit));
    return amountOf(onBoard, item) > 0 && amountOf(loaded, item) > 0 ? t.loadMore(amount(amountOf(loaded, item), route.unit)) : undefined;
  };
  return (
    <>
      <Chores {...props} amounts={taken} labels={{ pickup: t.unload }} />
      {isNothing(leaving) ? (
        <p>{t.leaveEmpty}</p>
      ) : (
        <Chores {...props} amounts={leaving} labels={{ delivery: t.leaveWith }} note={change} />
      )}
    </>
  );
}

interface ChoresProps extends DayProps {
  amounts: Amounts;
  /** Only the flows that have a label are listed. */
  labels: Partial<Record<Item["flow"], string>>;
  note?: (item: Item) => string | undefined;
}

function Chores({ workday: { route }, amounts, labels, note }: ChoresProps) {
  const items = itemsOf(route).filter((item) => labels[item.flow] && (amountOf(amounts, item) > 0 || note?.(item)));
  return items.length === 0 ? null : (
    <dl class="chores">
      {items.map((item) => (
        <div key={keyOf(item)}>
          <dt>
            {item.name ? (
              <>
                <small>{labels[item.flow]}</small> <bdi>{item.name}</bdi>
              </>
            ) : (
              labels[item.flow]
            )}
          </dt>
          <dd>
            {amount(amountOf(amounts, item), route.unit)} <small>{note?.(item)}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
