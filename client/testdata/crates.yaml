id: crates
capacity: 10
sites:
  - {id: depot, location: {lat: 52.0, lon: 13.0}}
customers:
  - {id: a, location: {lat: 52.03, lon: 13.0}, delivery: {poisson: {mean: 4}}, pickup: {poisson: {mean: 1}}}
  - {id: b, location: {lat: 52.04, lon: 13.03}, delivery: {poisson: {mean: 3}}, pickup: {poisson: {mean: 2}}}
  - {id: c, location: {lat: 52.02, lon: 13.02}, delivery: {poisson: {mean: 4}}, pickup: {poisson: {mean: 3}}}
  - {id: d, location: {lat: 52.0, lon: 13.06}, delivery: {poisson: {mean: 3}}, pickup: {poisson: {mean: 1}}}
  - {id: e, location: {lat: 51.99, lon: 13.08}, delivery: {poisson: {mean: 4}}, pickup: {poisson: {mean: 2}}}
  - {id: f, location: {lat: 51.98, lon: 13.03}, delivery: {poisson: {mean: 3}}, pickup: {poisson: {mean: 3}}}
legs:
  places: [depot, a, b, c, d, e, f]
  costs: [
    0, 4.33, 6.36, 3.39, 5.33, 7.26, 3.93,
    4.33, 0, 3.03, 2.29, 6.87, 9.16, 7.69,
    6.36, 3.03, 0, 3.02, 6.36, 8.47, 8.66,
    3.39, 2.29, 3.02, 0, 4.58, 6.87, 5.84,
    5.33, 6.87, 6.36, 4.58, 0, 2.29, 3.93,
    7.26, 9.16, 8.47, 6.87, 2.29, 0, 4.67,
    3.93, 7.69, 8.66, 5.84, 3.93, 4.67, 0,
  ]
