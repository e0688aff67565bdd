# The route behind version-2.policy. That file is what users have stored: never remake it.
id: depot-and-tip
unit: crates
capacity: 20
reload_cost: 1
sites:
  - {id: depot, name: Yard, does: load}
  - {id: tip, name: North tip, location: {lat: 52.6, lon: -1.8}, does: unload}
customers:
  - {id: a, delivery: {poisson: {mean: 4}}, pickup: {poisson: {mean: 9}}}
  - {delivery: {poisson: {mean: 6}}, pickup: {poisson: {mean: 8}}}
  - {id: c, delivery: {poisson: {mean: 3}}, pickup: {poisson: {mean: 7}}}
legs:
  places: [depot, tip, a, "2", c]
  costs: [
    0, 9, 6, 10, 8,
    9, 0, 4, 2, 3,
    6, 4, 0, 4, 5,
    10, 2, 4, 0, 3,
    8, 3, 5, 3, 0,
  ]
