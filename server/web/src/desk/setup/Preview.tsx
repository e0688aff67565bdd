// The top of each table with a menu over each column, and the importer's remarks.

import { type ImportRemark, type ImportReport, type TablePreview, RemarkLevel } from "../../gen/restock/v1/import_service_pb";
import { Notice } from "../../ui/Notice";
import { plain } from "../messages";
import { answer, job } from "./job";
import { OPTIONS, columnLabel } from "./options";

/** Few enough that the next table's menus are in sight. */
const ROWS_SHOWN = 5;

/** As a spreadsheet names it: A to Z, then AA. */
function letters(column: number): string {
  return column > 0 ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "";
}

/** Few sheets hold a capacity or a depot. Asking for one finds no fault with a row. */
function isPrompt({ level, questions }: ImportRemark) {
  return level === RemarkLevel.ERROR && questions.some(({ option }) => option === "capacity" || option === "depot_at");
}

function Remark({ remark }: { remark: ImportRemark }) {
  const { file, sheet, row, column, message, questions } = remark;
  const place =
    !isPrompt(remark) &&
    [file, sheet && `sheet ${sheet}`, row > 0 && `row ${row}`, column > 0 && `column ${letters(column)}`].filter(Boolean).join(", ");
  const settings = questions.flatMap(({ option }) => OPTIONS[option]?.label ?? []).map((label) => `“${label}”`);
  const aboutColumns = questions.some(({ option }) => option === "columns");
  return (
    <>
      {place && (
        <strong>
          <bdi>{place}</bdi>:{" "}
        </strong>
      )}
      {plain(message)}
      {settings.length > 0 && ` See the setting ${settings.join(" or ")}.`}
      {aboutColumns && " Use the menus above the columns."}
    </>
  );
}

export function Remarks({ report: { remarks } }: { report: ImportReport }) {
  const of = (level: RemarkLevel) => remarks.filter((remark) => remark.level === level);
  const notes = of(RemarkLevel.NOTE);
  return (
    <>
      {of(RemarkLevel.ERROR).map((remark, i) => (
        <Notice key={i} kind={isPrompt(remark) ? "info" : "error"}>
          <Remark remark={remark} />
        </Notice>
      ))}
      {of(RemarkLevel.WARNING).map((remark, i) => (
        <Notice key={i} kind="warning">
          <Remark remark={remark} />
        </Notice>
      ))}
      {notes.length > 0 && (
        <details>
          <summary>How the files were read</summary>
          <ul class="notes">
            {notes.map((remark, i) => (
              <li key={i}>
                <Remark remark={remark} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

export function Preview({
  table: { file, sheet, holds, columns, rows, choices },
  remarks,
}: {
  table: TablePreview;
  remarks: ImportRemark[];
}) {
  const chosen = job.value.answers.columns;
  const faults = remarks.filter((remark) => remark.level === RemarkLevel.ERROR && remark.file === file && !isPrompt(remark));
  const choose = (column: number, name: string) => {
    // A name belongs to one column, so an earlier choice of it gives way.
    const others = chosen.filter((choice) => choice.file !== file || (choice.column !== column && (name === "" || choice.name !== name)));
    answer({ columns: [...others, { file, column, name }] });
  };
  return (
    <div class="card scrolls" tabIndex={0}>
      <table class="preview">
        <caption>
          {holds === "stops" ? "Stops" : "Past visits"}{" "}
          <small>
            <bdi>
              {file}
              {sheet && `, sheet ${sheet}`}
            </bdi>
          </small>
        </caption>
        <thead>
          <tr>
            <th>
              <span class="unseen">Row</span>
            </th>
            {columns.map(({ header, name: guessed }, i) => {
              const name = chosen.find((choice) => choice.file === file && choice.column === i + 1)?.name ?? guessed;
              return (
                <th key={i}>
                  <select
                    class={name ? "" : "unread"}
                    aria-label={`Column ${header || letters(i + 1)} of ${file}`}
                    value={name}
                    onChange={(event) => choose(i + 1, event.currentTarget.value)}
                  >
                    <option value="">Not used</option>
                    {[...new Set([...choices, name])].filter(Boolean).map((choice) => (
                      <option key={choice} value={choice}>
                        {columnLabel(choice)}
                      </option>
                    ))}
                  </select>
                  <bdi>{header || letters(i + 1)}</bdi>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows
            .filter(({ number }, i) => i < ROWS_SHOWN || faults.some(({ row }) => row === number))
            .map(({ number, cells }) => (
              <tr key={number}>
                <th scope="row">{number}</th>
                {columns.map(({ name }, i) => {
                  const wrong = faults.some(({ row, column }) => row === number && (column === 0 || column === i + 1));
                  return (
                    <td key={i} class={wrong ? "wrong" : name ? "" : "muted"}>
                      <bdi>{cells.at(i)}</bdi>
                    </td>
                  );
                })}
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}
