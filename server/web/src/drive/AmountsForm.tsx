// Where a driver enters amounts: at a customer, or for a load that differs from the advice.

import { useSignal } from "@preact/signals";
import { Minus, Plus } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Amounts, Route } from "../gen/restock/v1/route_pb";
import { formatTyped } from "../numbers";
import { keep, recallText } from "../preferences";
import { type Item, amountOf, amountsOf, excess, keyOf, possible } from "../route/vehicle";
import { Form } from "../ui/Field";
import { type Problem, type Typed, readEntry, roundTo, stepFor, usualToOffer } from "./entry";
import { amount, locale, words } from "./words";

interface Props {
  route: Route;
  items: Item[];
  labels: Record<Item["flow"], string>;
  onDone: (amounts: Amounts) => unknown;
  /** Makes it a form for a load, which starts from these amounts and must fit. */
  load?: Amounts;
  usual?: (item: Item) => number | undefined;
  onBoard?: Amounts;
  /** What is typed outlives a reload, for as long as this stays the same. */
  draftKey?: string;
  frame?: (fields: ComponentChildren) => ComponentChildren;
}

export function AmountsForm({ route, items, labels, onDone, load, usual, onBoard, draftKey, frame = (fields) => fields }: Props) {
  const t = words.value;
  const id = useId();
  const written = (value: number) => formatTyped(locale.value, value);
  const filledWith = (value: (item: Item) => number): Typed => Object.fromEntries(items.map((item) => [keyOf(item), written(value(item))]));
  const typed = useSignal(load ? filledWith((item) => amountOf(load, item)) : recallDraft(draftKey));
  const tried = useSignal(false);
  const type = (change: Typed) => {
    typed.value = { ...typed.value, ...change };
    if (draftKey) keep("draft", JSON.stringify([draftKey, typed.value]));
  };

  const offered = (item: Item) => usualToOffer(route, item, usual?.(item));
  const hasUsual = items.some(offered);
  // A stop's own products come first, and the others may stay blank.
  const needed = (item: Item) => (hasUsual ? offered(item) > 0 : items.length <= 2);
  const ordered = items.toSorted((a, b) => Number(needed(b)) - Number(needed(a)));
  const { amounts, problemOf } = readEntry(route, typed.value, locale.value);
  const problem = (item: Item) => problemOf(item, needed(item), Boolean(load));
  const say: Record<Problem, (item: Item) => string> = {
    blank: () => t.enterAmount,
    unreadable: () => t.notANumber(written(2.5)),
    tooMuch: ({ capacity }) => t.tooMuch(amount(capacity, route.unit)),
  };

  const now = possible(route, onBoard, amounts);
  const later = excess(route, amounts, now);
  const ifLarge = amountsOf(route, (item) => Math.max(amountOf(amounts, item), 1.25 * offered(item)));
  const tight = excess(route, ifLarge, possible(route, onBoard, ifLarge));
  const advice = (item: Item) => {
    const delivery = item.flow === "delivery";
    const [a, b] = [now, later].map((part) => amount(amountOf(part, item), route.unit));
    if (amountOf(later, item) > 0) return delivery ? t.owes(a, b) : t.leaves(a, b);
    return amountOf(tight, item) > 0 && (delivery ? t.mayRunOut : t.mayNotFit);
  };

  const submit = () => {
    const wrong = ordered.findIndex(problem);
    tried.value = true;
    if (wrong < 0) onDone(amounts);
    else document.getElementById(`${id}-${wrong}`)?.focus();
  };

  const row = (item: Item, i: number) => {
    const key = keyOf(item);
    const step = stepFor(route, item, usual?.(item));
    const field = `${id}-${i}`;
    const label = `${labels[item.flow]} ${item.name}`.trim();
    const wrong = problem(item);
    const shownProblem = wrong && (tried.value || wrong === "tooMuch") && say[wrong](item);
    const note = shownProblem || (!load && advice(item));
    const nudge = (steps: number) =>
      type({ [key]: written(roundTo(step, (typed.value[key] ? amountOf(amounts, item) : offered(item)) + steps * step)) });
    return (
      <div key={key} class="amount">
        <label for={field}>
          <span>
            {item.name ? (
              <>
                <small>{labels[item.flow]}</small> <bdi>{item.name}</bdi>
              </>
            ) : (
              label
            )}
          </span>{" "}
          <small>{offered(item) > 0 ? t.usual(amount(offered(item), route.unit)) : route.unit && `(${route.unit})`}</small>
        </label>
        <button type="button" aria-label={`${t.less}: ${label}`} onClick={() => nudge(-1)}>
          <Minus />
        </button>
        <input
          id={field}
          name={key}
          inputMode="decimal"
          autocomplete="off"
          placeholder={needed(item) ? "" : "0"}
          value={typed.value[key] ?? ""}
          aria-invalid={Boolean(shownProblem)}
          aria-describedby={`${field}-note`}
          onFocus={(event) => event.currentTarget.select()}
          onInput={(event) => type({ [key]: event.currentTarget.value })}
        />
        <button type="button" aria-label={`${t.more}: ${label}`} onClick={() => nudge(1)}>
          <Plus />
        </button>
        <p id={`${field}-note`} class={shownProblem ? "problem" : amountOf(later, item) > 0 ? "short" : ""} aria-live="polite">
          {note}
        </p>
      </div>
    );
  };

  return (
    <Form class="amounts" onSubmit={submit}>
      {frame(<div>{ordered.map(row)}</div>)}
      <div class="actions">
        {hasUsual && (
          <button type="button" onClick={() => type({ ...filledWith(offered), ...nonBlank(typed.value) })}>
            {t.asUsual}
          </button>
        )}
        <button class="primary" onClick={(event) => event.detail > 1 && event.preventDefault()}>
          {t.done}
        </button>
      </div>
    </Form>
  );
}

function nonBlank(typed: Typed) {
  return Object.fromEntries(Object.entries(typed).filter(([, text]) => text?.trim()));
}

function recallDraft(key: string | undefined): Typed {
  const [keptFor, typed] = JSON.parse(recallText("draft") || "[]") as [string?, Typed?];
  return (key && keptFor === key && typed) || {};
}
