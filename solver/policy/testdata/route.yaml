# The route behind version-1.policy. That file is what users have stored: never remake it.
id: yard
name: Building sites
unit: t
cost_unit: km
capacity: 6
reload_cost: 1
sites:
  - {id: depot, name: Depot, location: {lat: 37.98, lon: 23.73}}
  - {id: tip, name: North tip}
customers:
  - id: a
    name: Site A
    location: {lat: 38.01, lon: 23.8}
    to_depot: 25
    to_next: 12
    delivery: {gamma: {mean: 1.5, sd: 0.6}}
    pickup: {gamma: {mean: 1.5, sd: 0.8}}
    round_trip: {site: tip, cost: 30}
  - id: b
    to_depot: 22
    to_next: 26
    delivery: {gamma: {mean: 2, sd: 0.6}}
    pickup: {gamma: {mean: 1.5, sd: 0.8}}
  - id: c
    to_depot: 25
    delivery: {gamma: {mean: 1.5, sd: 0.6}}
    pickup: {gamma: {mean: 2, sd: 0.8}}
    detour: {site: tip, cost: 28}
