// The import's options and columns, in a dispatcher's words.

import { type JsonObject, type JsonValue, fromJson } from "@bufbuild/protobuf";
import { ImportOptionsSchema } from "../../gen/restock/v1/import_service_pb";
import { parseLocation } from "../../route/places";
import { parse } from "../format";

/** What the dispatcher has said about the files. */
export interface Answers {
  /** As typed, by the name of the option. */
  texts: Record<string, string | undefined>;
  columns: { file: string; column: number; name: string }[];
  compartments: { id: string; capacity: string }[];
}

interface Option {
  label: string;
  help?: string;
  /** Reads what was typed; undefined if it cannot. Without it the text is taken as it is. */
  read?: (text: string) => JsonValue | undefined;
  choices?: Record<string, string>;
}

const list = (text: string) => text.split(",").map((id) => id.trim());
const position = (text: string) =>
  [parseLocation(text) ?? []]
    .flat()
    .map(({ lat, lon }) => ({ lat, lon }))
    .at(0);

export const OPTIONS: Record<string, Option | undefined> = {
  capacity: { label: "A vehicle holds", read: parse },
  unit: { label: "Unit", help: "Such as kg, litres or crates" },
  depot_at: { label: "Depot’s position", help: "Latitude and longitude, if the sheet has no row for it", read: position },
  depots: { label: "Rows that are depots", help: "Their ids, with commas between", read: list },
  sites: { label: "Rows that are other sites", help: "Their ids, with commas between", read: list },
  tips: { label: "Rows that are tips", help: "Sites that only take waste. Their ids, with commas between", read: list },
  depot_does: { label: "With a tip, the depot", choices: { load: "Takes no waste", both: "Takes waste too" } },
  route_id: { label: "Route’s short name", help: "In a sheet of several routes, the one to import" },
  order: { label: "Order of stops", choices: { rows: "As the rows stand", sequence: "By the sequence column" } },
  cv: { label: "Amounts vary by (%)", help: "For stops without past visits", read: (text) => parse(text) && (parse(text) ?? 0) / 100 },
  law: { label: "Or amounts are", choices: { poisson: "Counted items that vary", fixed: "Always the same" } },
  whole_units: { label: "Amounts come in", choices: { yes: "Whole units only" }, read: () => true },
  flow: { label: "The amounts are", choices: { delivery: "Deliveries", pickup: "Pickups" } },
  same_day: { label: "Several rows for one stop and date", choices: { add: "Are one visit", separate: "Are separate visits" } },
  duplicates: { label: "Rows that repeat exactly", choices: { keep: "All count", drop: "Count once" } },
  blank_amounts: { label: "An empty amount means", choices: { zero: "Nothing changed hands", unknown: "It was not recorded" } },
  date_order: { label: "Dates are written", choices: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" } },
  decimal: { label: "Decimal mark", choices: { point: "Point, as in 2.5", comma: "Comma, as in 2,5" } },
  sheet: { label: "Sheet of stops", help: "Its name in the workbook" },
  history_sheet: { label: "Sheet of past visits", help: "Its name in the workbook" },
  matrix_sheet: { label: "Sheet of distances", help: "Its name in the workbook" },
  matrix_order: { label: "Match distances to stops", choices: { rows: "By their order alone" } },
  metric: { label: "Save on", choices: { distance: "Distance", duration: "Time" } },
  road_factor: { label: "Roads are longer than a straight line by a factor of", read: parse },
  reload_cost: { label: "Cost of each reload", read: parse },
  cost_unit: { label: "Unit of costs", help: "Such as km or min" },
  encoding: { label: "Character set", help: "Such as windows-1250" },
};

function valueOf(name: string, text = "") {
  const read = OPTIONS[name]?.read;
  return read ? read(text) : text.trim();
}

export function isUnreadable(name: string, text = "") {
  return text.trim() !== "" && valueOf(name, text) === undefined;
}

export function importOptions({ texts, columns, compartments }: Answers) {
  const options: JsonObject = { columns };
  for (const [name, text] of Object.entries(texts)) {
    const value = text?.trim() ? valueOf(name, text) : undefined;
    if (value !== undefined) options[name] = value;
  }
  if (compartments.length > 0) {
    delete options.capacity;
    options.compartments = compartments
      .filter(({ id }) => id.trim())
      .map(({ id, capacity }) => ({ id: id.trim(), capacity: parse(capacity) ?? 0 }));
  }
  return fromJson(ImportOptionsSchema, options, { ignoreUnknownFields: true });
}

const COLUMNS: Record<string, string | undefined> = {
  id: "Stop’s id",
  lat: "Latitude",
  lon: "Longitude",
  coordinates: "Latitude and longitude",
  does: "What a site does",
  type: "Kind of place",
  sequence: "Order of stops",
  capacity: "Vehicle holds",
  correlation: "Link of delivery and pickup",
  delivery_mean: "Usual delivery",
  delivery_sd: "Spread of deliveries",
  pickup_mean: "Usual pickup",
  pickup_sd: "Spread of pickups",
  to_depot: "Cost to the depot",
  from_depot: "Cost from the depot",
  to_next: "Cost to the next stop",
  from_previous: "Cost from the stop before",
};

/** Names such as "pickup_mean" and "pickup:paper". */
export function columnLabel(name: string) {
  const [role, ...product] = name.split(":");
  const label = COLUMNS[role] ?? role.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
  return product.length > 0 ? `${label}: ${product.join(":")}` : label;
}
