// The fields of one stop, for a route's editor and for adding a stop to a day.

import { useSignal } from "@preact/signals";
import { useState } from "preact/hooks";
import type { Customer, Route } from "../../gen/restock/v1/route_pb";
import { formatLocation, parseLocation } from "../../route/places";
import { itemsInUse, usualAmount } from "../../route/usual";
import { keyOf } from "../../route/vehicle";
import { Field } from "../../ui/Field";
import { itemLabel, parse, typed } from "../format";
import { withUsual } from "./amounts";

export const NOT_A_NUMBER = `Enter a number, such as ${typed(2.5)}.`;
export const NOT_A_POSITION = "Enter latitude and longitude, such as 52.09, 5.11.";

/** The fields, and a function that gives the edited stop, or shows what is wrong and gives undefined. */
export function useStopFields(route: Route, given: Customer) {
  const [customer] = useState(given);
  const items = itemsInUse(route);
  const mapped = route.customers.some(({ location }) => location);
  const [initial] = useState<Record<string, string>>({
    name: customer.name,
    position: formatLocation(customer.location),
    toDepot: typed(customer.toDepot),
    ...Object.fromEntries(items.map((item) => [keyOf(item), typed(Number(usualAmount(customer, item)?.toPrecision(3)) || undefined)])),
  });
  const texts = useSignal(initial);
  const tried = useSignal(false);
  const text = texts.value;
  const isNew = !route.customers.some(({ id }) => id === customer.id);
  const edited = (key: string) => text[key] !== initial[key];

  const number = (key: string, needed: boolean) => (needed || text[key].trim() !== "") && parse(text[key]) === undefined && NOT_A_NUMBER;
  const problems: Record<string, string | false> = {
    name: isNew && !text.name.trim() && "Enter a name.",
    position: (text.position.trim() !== "" || (isNew && mapped)) && !parseLocation(text.position) && NOT_A_POSITION,
    toDepot: number("toDepot", isNew && !mapped),
    ...Object.fromEntries(items.map((item) => [keyOf(item), number(keyOf(item), false)])),
  };
  const field = (key: string, label: string, more: Partial<Parameters<typeof Field>[0]> = {}) => (
    <Field
      key={key}
      name={key}
      label={label}
      value={text[key]}
      problem={tried.value && problems[key]}
      onChange={(value) => (texts.value = { ...texts.value, [key]: value })}
      {...more}
    />
  );

  const read = () => {
    tried.value = true;
    if (Object.values(problems).some(Boolean)) return undefined;
    const stop = { ...customer, name: text.name.trim() };
    if (edited("position")) stop.location = parseLocation(text.position);
    if (edited("toDepot")) [stop.toDepot, stop.fromDepot] = [parse(text.toDepot), undefined];
    return items
      .filter((item) => edited(keyOf(item)))
      .reduce((changed, item) => withUsual(route, changed, item, parse(text[keyOf(item)]) ?? 0), stop);
  };
  const fields = (
    <>
      {field("name", "Name")}
      {mapped || customer.location
        ? field("position", "Position", { help: "Latitude and longitude, as a map app copies them.", placeholder: "52.09, 5.11" })
        : field("toDepot", `Cost to the depot${route.costUnit && ` (${route.costUnit})`}`, { numeric: true })}
      <div class="columns">
        {items.map((item) =>
          field(keyOf(item), `Usual ${itemLabel(item).replace(/^./, (first) => first.toLowerCase())}${route.unit && ` (${route.unit})`}`, {
            numeric: true,
          }),
        )}
      </div>
    </>
  );
  return { fields, read };
}
