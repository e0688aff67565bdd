import { useSignal } from "@preact/signals";
import { FileSpreadsheet, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { PATIENT } from "../../api/client";
import type { GetImportLimitsResponse } from "../../gen/restock/v1/import_service_pb";
import { sum } from "../../route/vehicle";
import { Notice } from "../../ui/Notice";
import { api, retrying } from "../fleet";
import { amount } from "../format";
import { FilePicker } from "../parts";
import { Turn } from "./Turn";
import { type Job, type Upload, amendInput, job, turn } from "./job";

const megabytes = (bytes: number) => amount(Number((bytes / 2 ** 20).toPrecision(3)), "MB");

export function Files() {
  const { stops, history, matrix, answers } = job.value;
  const problem = useSignal("");
  const [limits, setLimits] = useState<GetImportLimitsResponse>();
  useEffect(() => retrying(() => api.imports.getImportLimits({}, PATIENT), setLimits), []);

  /** @param replaced What the picked files take the place of. */
  const add = async (picked: File[], replaced: Upload | undefined, place: (uploads: Upload[]) => Partial<Job>) => {
    const kept = [stops, ...history, matrix].flatMap((upload) => (upload && upload !== replaced ? [upload] : []));
    const bytes = sum([...kept.map(({ content }) => content.length), ...picked.map(({ size }) => size)]);
    problem.value = "";
    if (limits && bytes > limits.maxBytes)
      problem.value = `That makes ${megabytes(bytes)}, and the limit is ${megabytes(limits.maxBytes)}. Leave out the oldest visits.`;
    else if (limits && kept.length + picked.length > limits.maxFiles) problem.value = `The limit is ${limits.maxFiles} files.`;
    else {
      try {
        const uploads = await Promise.all(
          picked.map(async (file) => ({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) })),
        );
        // A corrected file of the same name keeps what was said about its columns.
        const names = [...kept, ...uploads].map(({ name }) => name);
        amendInput({
          ...place(uploads),
          report: undefined,
          answers: { ...answers, columns: answers.columns.filter(({ file }) => names.includes(file)) },
        });
      } catch {
        problem.value = "The browser could not read that file. Close it in your spreadsheet program, and pick it again.";
      }
    }
  };

  return (
    <>
      <div class="slots">
        <Slot
          title="Stops"
          need="Required"
          files={stops ? [stops] : []}
          pick={(files) => add(files.slice(0, 1), stops, ([upload]) => ({ stops: upload }))}
          remove={() => amendInput({ stops: undefined })}
        >
          One row for each stop, with a name or id, and its latitude and longitude. Include the depot.
        </Slot>
        <Slot
          title="Past visits"
          need="Recommended"
          multiple
          files={history}
          remove={(upload) => amendInput({ history: history.filter((other) => other !== upload) })}
          pick={(files) =>
            add(files, undefined, (uploads) => ({
              history: [...history.filter(({ name }) => !uploads.some((upload) => upload.name === name)), ...uploads],
            }))
          }
        >
          One row for each visit, with the date, the stop, and what was delivered or collected.
        </Slot>
        <Slot
          title="Distances"
          need="Optional"
          files={matrix ? [matrix] : []}
          pick={(files) => add(files.slice(0, 1), matrix, ([upload]) => ({ matrix: upload }))}
          remove={() => amendInput({ matrix: undefined })}
        >
          A table of road distances or times between the stops. Without it they are estimated.
        </Slot>
      </div>
      {problem.value && <Notice kind="error">{problem.value}</Notice>}
      <p class="muted">
        Excel (.xlsx), CSV or TSV.
        {limits &&
          ` Up to ${limits.maxFiles} files, ${megabytes(limits.maxBytes)} in all, and ${amount(limits.maxRows)} rows in a sheet.`}{" "}
        Nothing is stored until you publish.
      </p>
      <Turn>
        <button class="primary" disabled={!stops} onClick={() => turn(1)}>
          Next
        </button>
      </Turn>
    </>
  );
}

interface SlotProps {
  title: string;
  need: string;
  multiple?: boolean;
  files: Upload[];
  pick: (files: File[]) => unknown;
  remove: (upload: Upload) => void;
  children: ComponentChildren;
}

function Slot({ title, need, multiple, files, pick, remove, children }: SlotProps) {
  const drop = (event: DragEvent) => {
    event.preventDefault();
    if (event.dataTransfer?.files.length) pick([...event.dataTransfer.files]);
  };
  return (
    <section class="card slot" aria-label={title} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <h2>
        {title} <small>{need}</small>
      </h2>
      <p class="muted">{children}</p>
      {files.map((upload) => (
        <div key={upload.name} class="upload row unbroken">
          <FileSpreadsheet />
          <bdi>{upload.name}</bdi>
          <button class="icon" aria-label={`Remove ${upload.name}`} onClick={() => remove(upload)}>
            <X />
          </button>
        </div>
      ))}
      <div class="drop">
        <FilePicker
          label={files.length === 0 ? "Choose a file" : multiple ? "Add a file" : "Replace"}
          accept=".xlsx,.csv,.tsv,.txt,.json"
          multiple={multiple}
          onPick={(picked) => picked.length > 0 && pick(picked)}
        />
        <small>or drop it here</small>
      </div>
    </section>
  );
}
