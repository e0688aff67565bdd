// Small pieces that the desk's pages share.

import { useSignal } from "@preact/signals";
import { ChevronLeft, ChevronRight, Search } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import type { Route } from "../gen/restock/v1/route_pb";
import { Notice } from "../ui/Notice";
import { explain } from "./messages";

/** Runs one call at a time, and keeps what went wrong with it. */
export function useTask() {
  const busy = useSignal(false);
  const problem = useSignal("");
  /** @param route Lets a message name the stop that it is about. */
  const run = async (work: () => Promise<unknown>, route?: Pick<Route, "customers">) => {
    if (busy.value) return;
    [busy.value, problem.value] = [true, ""];
    await work().catch((error: unknown) => (problem.value = explain(error, route)));
    busy.value = false;
  };
  return { run, busy: busy.value, problem: problem.value && <Notice kind="error">{problem.value}</Notice> };
}

export function PageHead({ title, below, children }: { title: string; below?: ComponentChildren; children?: ComponentChildren }) {
  useEffect(() => void (document.title = `${title} · restock`), [title]);
  return (
    <div class="page-head">
      <div>
        <h1>
          <bdi>{title}</bdi>
        </h1>
        {below && <p class="muted">{below}</p>}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

export function Figure({ label, value, note }: { label: string; value: string; note?: string }) {
  return (
    <div class="card figure">
      <dt>{label}</dt>
      <dd>
        <strong>{value}</strong>
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="card empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Waiting({ children = "Loading…" }: { children?: ComponentChildren }) {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}

export function SearchBox({ label, value, onChange }: { label: string; value: string; onChange: (value: string) => void }) {
  return (
    <label class="search">
      <Search />
      <input type="search" aria-label={label} placeholder={label} value={value} onInput={(event) => onChange(event.currentTarget.value)} />
    </label>
  );
}

const PAGE = 50;

/** One page of a long list, and the buttons that turn it. A new filter goes back to the first page. */
export function usePage<T>(all: T[], filter = "") {
  const turned = useSignal({ filter, page: 0 });
  const last = Math.max(Math.ceil(all.length / PAGE) - 1, 0);
  const page = turned.value.filter === filter ? Math.min(turned.value.page, last) : 0;
  const first = page * PAGE;
  const turnTo = (page: number) => (turned.value = { filter, page });
  const shown = all.slice(first, first + PAGE);
  const pager = last > 0 && (
    <div class="pager row end">
      <span class="muted">
        {first + 1}–{first + shown.length} of {all.length}
      </span>
      <button type="button" class="icon" aria-label="Previous page" disabled={page === 0} onClick={() => turnTo(page - 1)}>
        <ChevronLeft />
      </button>
      <button type="button" class="icon" aria-label="Next page" disabled={page === last} onClick={() => turnTo(page + 1)}>
        <ChevronRight />
      </button>
    </div>
  );
  return { shown, pager, first };
}

export function FilePicker({
  label,
  accept,
  multiple,
  onPick,
}: {
  label: ComponentChildren;
  accept: string;
  multiple?: boolean;
  onPick: (files: File[]) => void;
}) {
  const pick = (input: HTMLInputElement) => {
    onPick([...(input.files ?? [])]);
    // Or the same file, once corrected, could not be picked again.
    input.value = "";
  };
  return (
    <label class="button">
      {label}
      <input class="unseen" type="file" accept={accept} multiple={multiple} onChange={(event) => pick(event.currentTarget)} />
    </label>
  );
}
