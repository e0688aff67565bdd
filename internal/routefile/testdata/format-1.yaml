# Every key of the first format. Files like this one must open in every later
# release, so add a new fixture rather than change it.
id: 007
name: "Every key: ü 🚚"
unit: t
cost_unit: km
capacity: 12
step: 0.25
reload_cost: 1.5
sites:
  - {id: depot, name: Yard, location: {lat: 51.5, lon: 0}}
  - {id: tip}
customers:
  - &first
    id: a
    name: no
    location: {lat: -1.25, lon: 2.5}
    to_depot: 10
    from_depot: 11
    to_next: 0
    detour: {site: tip, cost: 4}
    round_trip: {site: tip, cost: 5}
    delivery: {fixed: 3, zero_probability: 0.1}
    pickup: &table
      table:
        values: [1, 2]
        weights: [3, 1]
    correlation: -0.5
  - <<: *first
    id: 1e3
    delivery: {uniform: {low: 0, high: 2}}
  - {to_depot: 1, to_next: 2, delivery: {normal: {mean: 2, sd: 1}, max: 8}, pickup: {lognormal: {mean: 2, sd: 1}}}
  - {to_depot: 1, to_next: 2, delivery: {gamma: {shape: 5, rate: 4}}, pickup: {gamma: {mean: 2, sd: 1}}}
  - {to_depot: 1, to_next: 2, delivery: {poisson: {mean: 2}}, pickup: {binomial: {trials: 4, probability: 0.5}}}
  - {to_depot: 1, to_next: 2, delivery: {negative_binomial: {mean: 2, sd: 2}}, pickup: *table}
  - to_depot: 1
    joint:
      - {delivery: 1, pickup: 0, weight: 2}
      - {pickup: 2}
