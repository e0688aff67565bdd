// The part of a route's editor that is not about stops.

import { useSignal } from "@preact/signals";
import type { Route } from "../../gen/restock/v1/route_pb";
import { sitesOf } from "../../route/places";
import { Field, Form } from "../../ui/Field";
import { nameOf, parse, typed } from "../format";
import { NOT_A_NUMBER } from "./StopFields";

const ROLES: [string, string][] = [
  ["both", "Loads and unloads"],
  ["load", "Only loads goods"],
  ["unload", "Only unloads"],
];

export function RouteSettings({ route, change, onSubmit }: { route: Route; change: (route: Route) => void; onSubmit: () => unknown }) {
  // A number is kept as it is typed, so that "2." can become "2.5".
  const texts = useSignal<Record<string, string>>({});
  const unit = route.unit && ` (${route.unit})`;
  const sites = sitesOf(route);
  const number = (key: string, label: string, value: number, changed: (value: number) => Partial<Route>) => {
    const text = texts.value[key] ?? typed(value);
    const type = (next: string) => {
      texts.value = { ...texts.value, [key]: next };
      change({ ...route, ...changed(parse(next) ?? value) });
    };
    return (
      <Field key={key} name={key} numeric label={label} value={text} onChange={type} problem={parse(text) === undefined && NOT_A_NUMBER} />
    );
  };
  return (
    <Form
      id="settings"
      class="card settings"
      onSubmit={() => Object.values(texts.value).every((text) => parse(text) !== undefined) && onSubmit()}
    >
      <div class="columns">
        <Field name="name" label="Name" value={route.name} onChange={(name) => change({ ...route, name })} />
        {route.compartments.length === 0 && number("capacity", `Vehicle holds${unit}`, route.capacity, (capacity) => ({ capacity }))}
        {route.compartments.map((compartment, i) =>
          number(`capacity-${i}`, `${compartment.id} holds${unit}`, compartment.capacity, (capacity) => ({
            compartments: route.compartments.with(i, { ...compartment, capacity }),
          })),
        )}
        {number("reloadCost", `Cost of each reload${route.costUnit && ` (${route.costUnit})`}`, route.reloadCost, (reloadCost) => ({
          reloadCost,
        }))}
        {sites.length > 1 &&
          sites.map((site, i) => (
            <Field
              key={site.id}
              label={<bdi>{nameOf(site)}</bdi>}
              options={ROLES}
              value={site.does || "both"}
              onChange={(does) => change({ ...route, sites: sites.with(i, { ...site, does }) })}
            />
          ))}
      </div>
      <label class="row unbroken">
        <input type="checkbox" checked={route.learn} onChange={(event) => change({ ...route, learn: event.currentTarget.checked })} />
        Learn each stop’s amounts from the days that are driven
      </label>
    </Form>
  );
}
