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

export interface Site extends Place {
  does: string;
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
  detour_tip: string;
  round_trip_tip: string;
  unload_only: SingleErrand | null;
  load_only: SingleErrand | null;
}

export interface SingleErrand {
  detour_site: string;
  round_trip_site: string;
  detour: Band[];
  round_trip: Band[];
  loads: Band[];
}

export interface Compartment {
  id: string;
  capacity: number;
  products: string[];
}

export interface CompartmentGrid {
  levels: number;
  round_goods_down: boolean;
  round_space_down: boolean;
  collects: boolean;
  idle_products: string[];
}

export interface ProductStop {
  restock_loads: number[];
  proceed: number;
  one_trip: number;
  risks: number[];
  risk_limit: number;
}

export interface ProductRules {
  method: string;
  grids: CompartmentGrid[];
  initial_loads: number[];
  stops: ProductStop[];
  nodes: number[];
  loads: number[];
}

export type Layout = "LAYOUT_UNSPECIFIED" | "LAYOUT_GOODS_AND_SPACE" | "LAYOUT_GOODS" | "LAYOUT_SPACE";

/** A PolicyFile, with all tables as bands whichever format it had. */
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
  sites: Site[];
  stops: Stop[];
  start_site: string;
  compartments: Compartment[];
  products: ProductRules | null;
}

/** Amounts by product, or by compartment. */
export type ByName = Record<string, number>;

export interface Report {
  route_id?: string;
  revision?: number;
  customer: string;
  z?: number;
  r?: number;
  goods?: ByName;
  space?: ByName;
  policy_id?: string;
  request_id?: string;
}

export type Action =
  | "ACTION_START"
  | "ACTION_PROCEED"
  | "ACTION_RESTOCK"
  | "ACTION_ONE_TRIP"
  | "ACTION_TWO_TRIPS"
  | "ACTION_FINISH";

export interface Step {
  kind: "STEP_KIND_RELOAD" | "STEP_KIND_RETURN" | "STEP_KIND_VISIT" | "STEP_KIND_END";
  place: string;
  name: string;
  location: Location | null;
  unload: number;
  deliver: number;
  collect: number;
  goods_on_departure: number;
  unloads: ByName;
  deliveries: ByName;
  pickups: ByName;
  loads: ByName;
}

export interface Decision {
  route_id: string;
  revision: number;
  latest_revision: number;
  customer: string;
  request_id: string;
  action: Action;
  theta: number;
  owed: number;
  left: number;
  extra_trips: number;
  next_customer: string;
  final: boolean;
  steps: Step[];
  loads: ByName;
  owed_goods: ByName;
  left_material: ByName;
  policy_id: string;
}

// The rest is what the look-up's own files hand to each other.

export interface Grid {
  capacity: number;
  levels: number;
}

/** A compartment. Its products are the vehicle's from first up to end, and idle ones come last. */
export interface Hold extends Grid, CompartmentGrid {
  id: string;
  first: number;
  idle: number;
  end: number;
  /** The number that the rules know its first product by. */
  number: number;
}

/** A route without compartments has one hold and one product, which are not named. */
export interface Vehicle {
  named: boolean;
  holds: Hold[];
  products: string[];
  /** How many products are not idle. */
  asked: number;
}

/** A report's amounts by product, and the state of each hold. */
export interface Cargo {
  goods: number[];
  owed: number[];
  holds: State[];
}

/** A trip that does less than both errands. */
export type Errand = "unload_only" | "load_only";

export interface Move {
  action: Action;
  /** Theta by product. Absent when no site is visited. */
  loads?: number[];
  extra_trips?: number;
  detour?: Errand;
  round_trip?: Errand;
}

/** A report's z and r, split into amounts that are never negative. */
export interface State {
  goods: number;
  owed: number;
  space: number;
  left: number;
}
