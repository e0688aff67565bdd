# A van swaps full gas cylinders for empty ones. Everything is counted in whole
# cylinders, so the route is solved exactly. The places and figures are made up.
id: gas-cylinders
name: Gas cylinders, coast road
unit: cylinders
cost_unit: min
capacity: 40

# Each return to the filling plant takes a quarter of an hour on top of the driving.
reload_cost: 15

sites:
  - {id: depot, name: the filling plant}

customers:
  - id: boatyard
    name: the boatyard
    to_depot: 12 # also the way out, unless from_depot says otherwise
    to_next: 9
    delivery: {poisson: {mean: 6}}
    pickup: {poisson: {mean: 6}}
    correlation: 0.7 # those who take many full ones hand back many empty ones

  - id: campsite
    name: the campsite
    to_depot: 19
    to_next: 7
    # Busier and less even than a Poisson law allows.
    delivery: {negative_binomial: {mean: 11, sd: 5}}
    pickup: {negative_binomial: {mean: 10, sd: 5}}
    correlation: 0.8

  - id: kiosk
    name: the beach kiosk
    to_depot: 24
    to_next: 14
    # Always a straight swap. The weights are how often each size of swap was seen.
    joint:
      - {delivery: 0, pickup: 0, weight: 3}
      - {delivery: 2, pickup: 2, weight: 11}
      - {delivery: 4, pickup: 4, weight: 6}

  - id: garage
    name: the filling station
    to_depot: 14
    from_depot: 17 # a one-way system makes the way out longer
    to_next: 11
    # A cage of twelve, each of which has been sold with a chance of 70 %.
    delivery: {binomial: {trials: 12, probability: 0.7}}
    pickup: {binomial: {trials: 12, probability: 0.65}}
    correlation: 0.9

  - id: farm
    name: the poultry farm
    to_depot: 21
    to_next: 13
    # Orders come by the pallet, and on four days in ten there is none.
    delivery: {table: {values: [8, 16], weights: [3, 1]}, zero_probability: 0.4}
    pickup: {poisson: {mean: 5}}

  - id: hotel
    name: the harbour hotel
    to_depot: 16
    to_next: 6
    delivery: {fixed: 4} # a standing order
    pickup: {table: {values: [3, 4, 5]}}

  - id: hardware
    name: the hardware shop
    to_depot: 11 # the last customer has no to_next
    delivery: {poisson: {mean: 7}}
    pickup: {poisson: {mean: 7}}
    correlation: 0.6
