# A tanker with a compartment for each fuel. The places and figures are made up.
id: fuel-tanker
name: Fuel tanker, east round
unit: l
cost_unit: min
reload_cost: 15

# Without a list of products, a compartment carries one product, named as itself.
compartments:
  - {id: diesel, capacity: 11000}
  - {id: petrol, capacity: 6000}
  - {id: premium, capacity: 2000}
  - {id: heating, capacity: 3600}

sites:
  - {id: depot, name: the terminal}

customers:
  - id: ring-road
    name: Ring Road services
    to_depot: 14
    to_next: 9
    deliveries:
      diesel: {gamma: {mean: 3200, sd: 900}}
      petrol: {gamma: {mean: 2100, sd: 600}}
      premium: {gamma: {mean: 600, sd: 250}}

  - id: haulier
    name: the haulier's yard
    to_depot: 21
    to_next: 12
    deliveries:
      diesel: {gamma: {mean: 4000, sd: 1400}}

  - id: market
    name: Market Street garage
    to_depot: 27
    to_next: 8
    deliveries:
      diesel: {gamma: {mean: 1500, sd: 500}}
      petrol: {gamma: {mean: 1900, sd: 500}}
      premium: {gamma: {mean: 700, sd: 300}}

  - id: hill-farm
    name: Hill Farm
    to_depot: 33
    to_next: 11
    deliveries:
      diesel: {gamma: {mean: 900, sd: 400}}
      heating: {gamma: {mean: 1500, sd: 600}}

  - id: village
    name: the village pumps
    to_depot: 26
    to_next: 13
    deliveries:
      diesel: {gamma: {mean: 1100, sd: 400}}
      petrol: {gamma: {mean: 1200, sd: 400}}
      heating: {gamma: {mean: 800, sd: 450}}

  - id: bus-depot
    name: the bus garage
    to_depot: 15
    to_next: 10
    deliveries:
      diesel: {gamma: {mean: 3600, sd: 700}}

  - id: retail-park
    name: the retail park
    to_depot: 11
    to_next: 14
    deliveries:
      diesel: {gamma: {mean: 2400, sd: 700}}
      petrol: {gamma: {mean: 2900, sd: 800}}
      premium: {gamma: {mean: 900, sd: 350}}

  - id: school
    name: the school
    to_depot: 22
    to_next: 9
    deliveries:
      heating: {gamma: {mean: 1800, sd: 500}}

  - id: harbour
    name: the harbour
    to_depot: 29
    to_next: 12
    deliveries:
      diesel: {gamma: {mean: 2600, sd: 1300}}
      petrol: {gamma: {mean: 500, sd: 300}}

  - id: bypass
    name: Bypass services
    to_depot: 24
    deliveries:
      diesel: {gamma: {mean: 2800, sd: 800}}
      petrol: {gamma: {mean: 2300, sd: 600}}
      premium: {gamma: {mean: 800, sd: 300}}
