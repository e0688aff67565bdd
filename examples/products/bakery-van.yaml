# A van with a chilled compartment, and a dry one that two products share with the
# empty trays that come back. The places and figures are made up.
id: bakery-van
name: Bread and milk
unit: trays
cost_unit: min
reload_cost: 10

compartments:
  - {id: chilled, capacity: 20, products: [milk]}
  - {id: dry, capacity: 26, products: [bread, cakes]}

customers:
  - id: corner-shop
    to_depot: 12
    to_next: 6
    deliveries: {milk: {poisson: {mean: 5}}, bread: {poisson: {mean: 4}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 3}}}

  - id: school
    to_depot: 16
    to_next: 7
    deliveries: {milk: {poisson: {mean: 8}}, bread: {poisson: {mean: 3}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 4}}}

  - id: cafe
    to_depot: 21
    to_next: 5
    deliveries: {milk: {poisson: {mean: 4}}, bread: {poisson: {mean: 6}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 5}}}

  - id: care-home
    to_depot: 24
    to_next: 9
    deliveries: {milk: {poisson: {mean: 7}}, bread: {poisson: {mean: 5}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 6}}}

  - id: grocer
    to_depot: 17
    to_next: 8
    deliveries: {milk: {poisson: {mean: 6}}, bread: {poisson: {mean: 8}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 6}}}

  - id: canteen
    to_depot: 10
    to_next: 11
    deliveries: {milk: {poisson: {mean: 8}}, bread: {poisson: {mean: 6}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 7}}}

  - id: hotel
    to_depot: 19
    to_next: 6
    deliveries: {milk: {poisson: {mean: 5}}, bread: {poisson: {mean: 7}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 5}}}

  - id: kiosk
    to_depot: 23
    deliveries: {milk: {poisson: {mean: 3}}, bread: {poisson: {mean: 4}}, cakes: {table: {values: [0, 1, 2, 4]}}}
    pickups: {dry: {poisson: {mean: 3}}}
