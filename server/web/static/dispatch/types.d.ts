// The parts of RouteService's messages that the page shows, as their JSON has them.

export interface Summary {
  route_id: string;
  revision: number;
  name: string;
  customer_count: number;
  expected_cost: number;
  initial_load: number;
  warnings: string[];
}

export interface Route {
  customers: Customer[];
}

export interface Customer {
  to_depot: number;
  to_next?: number;
  delivery: Law | null;
  pickup: Law | null;
  joint: { delivery: number; pickup: number }[];
}

export interface Law {
  fixed?: number;
  table?: { values: number[] };
  uniform?: { low: number; high: number };
  normal?: { mean: number };
  lognormal?: { mean: number };
  gamma?: { mean: number } | { mean?: undefined; shape: number; rate: number };
  poisson?: { mean: number };
  binomial?: { trials: number; probability: number };
  negative_binomial?: { mean: number };
  zero_probability: number;
}
