// The messages of restock.v1 that a look-up reads and writes, as their JSON has them.

export interface Location {
  lat: number;
  lon: number;
}

export interface Place {
  id: string;
  name: string;
  location: Location | null;
}

export interface Band {
  first_row: number;
  width: number;
  breakpoints: number[];
}

export interface Stop extends Place {
  detour_site: string;
  round_trip_site: string;
  restock_load: number;
  proceed: Band[];
  one_trip: Band[];
}

export type Layout = "LAYOUT_GOODS_AND_SPACE" | "LAYOUT_GOODS" | "LAYOUT_SPACE";

export interface Policy {
  route_id: string;
  name: string;
  unit: string;
  cost_unit: string;
  capacity: number;
  levels: number;
  layout: Layout;
  round_goods_down: boolean;
  round_space_down: boolean;
  initial_load: number;
  expected_cost: number;
  sites: Place[];
  stops: Stop[];
}

export interface Report {
  route_id?: string;
  revision?: number;
  customer: string;
  z?: number;
  r?: number;
  request_id?: string;
}

export type Action =
  | "ACTION_START"
  | "ACTION_PROCEED"
  | "ACTION_RESTOCK"
  | "ACTION_ONE_TRIP"
  | "ACTION_TWO_TRIPS"
  | "ACTION_FINISH";

export interface Choice {
  action: Action;
  theta: number;
  extra_trips: number;
}

export interface Step {
  kind: "STEP_KIND_RELOAD" | "STEP_KIND_RETURN" | "STEP_KIND_VISIT" | "STEP_KIND_END";
  place: string;
  name: string;
  location: Location | null;
  unload: number;
  deliver: number;
  collect: number;
  goods_on_departure: number;
}

export interface Decision extends Choice {
  route_id: string;
  revision: number;
  latest_revision: number;
  customer: string;
  request_id: string;
  owed: number;
  left: number;
  next_customer: string;
  final: boolean;
  steps: Step[];
}

/** A report's z and r, split into amounts that are never negative. */
export interface State {
  goods: number;
  owed: number;
  space: number;
  left: number;
}
