// Stores the rounds, and their past visits for them to learn from.

import { useSignal } from "@preact/signals";
import { Check } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { href } from "../../address";
import { type ImportReport, RemarkLevel } from "../../gen/restock/v1/import_service_pb";
import { Notice } from "../../ui/Notice";
import { DriverLinkButton } from "../DriverLink";
import { api, routes as stored } from "../fleet";
import { count } from "../format";
import { colourOf } from "../map/draw";
import { useTask } from "../parts";
import { freeId, store } from "../routes/store";
import { Remarks } from "./Preview";
import { roundsOf } from "./Rounds";
import { Turn } from "./Turn";
import { job, startOver } from "./job";
import { importOptions } from "./options";

export function Publish() {
  const { history, answers, revision, routes: given } = job.value;
  const task = useTask();
  const finished = useSignal(false);
  const days = useSignal(0);
  const unread = useSignal<ImportReport | undefined>(undefined);
  const rows = useSignal(
    roundsOf().map((route, i) => {
      // An improved route's first round takes its place. An import replaces a route only if asked to.
      const improves = revision !== undefined && i === 0;
      const id = improves ? given[0].id : route.id;
      return {
        route: { ...route, id },
        name: route.name || route.id,
        existing: improves ? revision : stored.value?.get(id)?.revision,
        replace: improves,
        publishedAs: "",
      };
    }),
  );
  const set = (i: number, change: Partial<(typeof rows.value)[number]>) =>
    (rows.value = rows.value.with(i, { ...rows.value[i], ...change }));
  useEffect(() => () => void (finished.value && startOver()), []);

  // Pressed again after a failure, it goes on from where it stopped.
  const publish = () =>
    task.run(async () => {
      for (const [i, { route, name, existing, replace, publishedAs }] of rows.value.entries()) {
        if (publishedAs) continue;
        const id =
          existing === undefined || replace
            ? route.id
            : freeId(
                route.id,
                rows.value.map((row) => row.route.id),
              );
        await store({ ...route, id, name: name.trim() }, replace ? (existing ?? 0) : 0);
        set(i, { publishedAs: id });
      }
      if (history.length > 0) {
        const reply = await api.imports.importDays({
          routeIds: rows.value.map(({ publishedAs }) => publishedAs),
          history,
          options: importOptions(answers),
        });
        days.value = reply.days;
        unread.value = reply.report?.remarks.some(({ level }) => level === RemarkLevel.ERROR) ? reply.report : undefined;
      }
      finished.value = true;
    });

  const displaced =
    revision === undefined ? given.filter(({ id }) => stored.value?.has(id) && !rows.value.some(({ route }) => route.id === id)) : [];
  return (
    <>
      {finished.value && (
        <Notice kind="good">
          Published {count(rows.value.length, "round")}
          {days.value > 0 && `, with ${count(days.value, "past day")} to learn from`}. Give each driver a link.
        </Notice>
      )}
      <ul class="card rounds">
        {rows.value.map(({ route, name, existing, replace, publishedAs }, i) => (
          <li key={i} class="row">
            <span class="pin" style={{ background: colourOf(i) }}>
              {publishedAs ? <Check /> : i + 1}
            </span>
            {publishedAs ? (
              <a href={href("routes", publishedAs)}>
                <bdi>{name}</bdi>
              </a>
            ) : (
              <input
                aria-label={`Name of round ${i + 1}`}
                value={name}
                disabled={task.busy}
                onInput={(event) => set(i, { name: event.currentTarget.value })}
              />
            )}
            <small>{count(route.customers.length, "stop")}</small>
            {publishedAs ? (
              <DriverLinkButton routeId={publishedAs} title={name} />
            ) : (
              existing !== undefined && (
                <label class="row unbroken">
                  <input type="checkbox" checked={replace} onChange={(event) => set(i, { replace: event.currentTarget.checked })} />
                  <span>
                    Replace the existing <bdi>{stored.value?.get(route.id)?.name || route.id}</bdi>
                  </span>
                </label>
              )
            )}
          </li>
        ))}
      </ul>
      {displaced.map(({ id }) => (
        <Notice key={id}>
          The existing route{" "}
          <a href={href("routes", id)}>
            <bdi>{id}</bdi>
          </a>{" "}
          stays. Delete it if these rounds take its place.
        </Notice>
      ))}
      {task.problem}
      {unread.value && <Remarks report={unread.value} />}
      {finished.value ? (
        <div class="turn row end">
          <a class="button primary" href={href("today")}>
            Go to Today
          </a>
        </div>
      ) : (
        <Turn busy={task.busy}>
          <button class="primary" disabled={task.busy} onClick={publish}>
            {task.busy ? "Publishing…" : `Publish ${count(rows.value.length, "round")}`}
          </button>
        </Turn>
      )}
    </>
  );
}
