// Shows how the files were read, and reads them again after each correction.

import { useSignal } from "@preact/signals";
import { Plus, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { type ImportQuestion, RemarkLevel } from "../../gen/restock/v1/import_service_pb";
import { sum } from "../../route/vehicle";
import { Field } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { api } from "../fleet";
import { count } from "../format";
import { explain } from "../messages";
import { Waiting } from "../parts";
import { Preview, Remarks } from "./Preview";
import { Turn } from "./Turn";
import { amend, answer, job, turn } from "./job";
import { type Answers, OPTIONS, importOptions, isUnreadable } from "./options";

/** Typing is not sent letter by letter. */
const SETTLE_MS = 350;

const ALWAYS_ASKED = ["capacity", "unit"];

export function Columns() {
  const { stops, history, matrix, answers, report, routes } = job.value;
  const reading = useSignal(false);
  const problem = useSignal("");
  const tries = useSignal(0);
  const asked = useSignal(new Map<string, ImportQuestion>());
  useEffect(() => {
    if (routes.length > 0) return;
    const call = new AbortController();
    const read = async () => {
      try {
        const reply = await api.imports.importStops({ stops, history, matrix, options: importOptions(answers) }, { signal: call.signal });
        const errors = reply.report?.remarks.filter(({ level }) => level === RemarkLevel.ERROR) ?? [];
        // A question stays where it is once it has been answered.
        asked.value = new Map([
          ...asked.value,
          ...errors.flatMap(({ questions }) => questions).map((question) => [question.option, question] as const),
        ]);
        amend({ report: reply.report, routes: reply.routes });
      } catch (error) {
        if (call.signal.aborted) return;
        problem.value = explain(error);
      }
      reading.value = false;
    };
    [reading.value, problem.value] = [true, ""];
    const timer = setTimeout(() => void read(), report ? SETTLE_MS : 0);
    return () => {
      clearTimeout(timer);
      call.abort();
    };
  }, [answers, tries.value]);

  const prominent = [...new Set([...ALWAYS_ASKED, ...asked.value.keys()])].filter(
    (name) => OPTIONS[name] && (name !== "capacity" || answers.compartments.length === 0),
  );
  const unreadable = Object.entries(answers.texts).some(([name, text]) => isUnreadable(name, text));
  const field = (name: string) => <OptionField key={name} name={name} offered={asked.value.get(name)?.choices ?? []} />;
  return (
    <>
      <section class="card settings stack">
        <div class="columns">{prominent.map(field)}</div>
        <Compartments />
        <details>
          <summary>More settings</summary>
          <div class="columns">
            {Object.keys(OPTIONS)
              .filter((name) => !prominent.includes(name) && name !== "capacity")
              .map(field)}
          </div>
        </details>
      </section>
      {problem.value && (
        <Notice kind="error" action={<button onClick={() => tries.value++}>Try again</button>}>
          {problem.value}
        </Notice>
      )}
      <div class="stack" aria-busy={reading.value}>
        {routes.length > 0 && (
          <Notice kind="good">
            Found {count(sum(routes.map(({ customers }) => customers.length)), "stop")} in {count(routes.length, "route")}. Check that each
            column was understood.
          </Notice>
        )}
        {report ? <Remarks report={report} /> : reading.value && <Waiting>Reading the files…</Waiting>}
        {report?.tables.map((table, i) => (
          <Preview key={i} table={table} remarks={report.remarks} />
        ))}
      </div>
      <Turn>
        <button class="primary" disabled={routes.length === 0 || unreadable} onClick={() => turn(1)}>
          Next
        </button>
      </Turn>
    </>
  );
}

function OptionField({ name, offered }: { name: string; offered: string[] }) {
  const { label, help, choices } = OPTIONS[name] ?? { label: name };
  const { texts } = job.value.answers;
  const options = choices ? Object.entries(choices) : offered.map((choice) => [choice, choice] as const);
  return (
    <Field
      name={name}
      label={label}
      help={help}
      value={texts[name] ?? ""}
      options={options.length > 0 ? [["", "Work it out"], ...options] : undefined}
      problem={isUnreadable(name, texts[name]) && (name === "depot_at" ? "Enter two numbers, such as 52.09, 5.11." : "Enter a number.")}
      onChange={(text) => answer({ texts: { ...texts, [name]: text } })}
    />
  );
}

function Compartments() {
  const { compartments } = job.value.answers;
  const blank = { id: "", capacity: "" };
  const set = (changed: Answers["compartments"]) => answer({ compartments: changed });
  return (
    <>
      {compartments.map((compartment, i) => (
        <div key={i} class="columns">
          <Field
            name={`product-${i}`}
            label={`Product ${i + 1}`}
            value={compartment.id}
            onChange={(id) => set(compartments.with(i, { ...compartment, id }))}
          />
          <Field
            name={`holds-${i}`}
            numeric
            label="Its compartment holds"
            value={compartment.capacity}
            onChange={(capacity) => set(compartments.with(i, { ...compartment, capacity }))}
          />
          <button class="icon last" aria-label={`Remove product ${i + 1}`} onClick={() => set(compartments.toSpliced(i, 1))}>
            <X />
          </button>
        </div>
      ))}
      <div>
        <button class="quiet" onClick={() => set(compartments.length > 0 ? [...compartments, blank] : [blank, blank])}>
          <Plus />
          {compartments.length > 0 ? "Add a product" : "The vehicle has several compartments"}
        </button>
      </div>
    </>
  );
}
