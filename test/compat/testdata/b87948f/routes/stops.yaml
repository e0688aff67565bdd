id: stops
unit: kg
cost_unit: km
capacity: 1000
sites:
  - {id: depot, name: Central depot, location: {lat: 52.3702, lon: 4.8952}}
customers:
  - id: S01
    name: Café Müller
    location: {lat: 52.3921, lon: 4.941}
    to_depot: 5.134
    to_next: 4.486
    delivery: {gamma: {mean: 202.96, sd: 73.119}}
    pickup: {gamma: {mean: 107.73, sd: 51.066}, zero_probability: 0.15}
  - id: S02
    name: Harbour Hotel
    location: {lat: 52.4103, lon: 4.9822}
    to_depot: 9.618
    to_next: 4.622
    delivery: {gamma: {mean: 256.9, sd: 88.246}}
    pickup: {gamma: {mean: 88.024, sd: 42.442}, zero_probability: 0.075}
    correlation: 0.26
  - id: S03
    name: Green Grocer
    location: {lat: 52.3988, lon: 5.0311}
    to_depot: 12.683
    to_next: 5.794
    delivery: {gamma: {mean: 241.28, sd: 82.039}}
    pickup: {gamma: {mean: 148.9, sd: 63.11}, zero_probability: 0.225}
  - id: S04
    name: Station Kiosk
    location: {lat: 52.3602, lon: 5.0488}
    to_depot: 13.635
    to_next: 6.197
    delivery: {gamma: {mean: 172.63, sd: 54.164}}
    pickup: {gamma: {mean: 145.23, sd: 75.156}, zero_probability: 0.2}
  - id: S05
    name: Park Canteen
    location: {lat: 52.3244, lon: 5.0102}
    to_depot: 12.122
    to_next: 5.095
    delivery: {gamma: {mean: 141.6, sd: 45.1}}
    pickup: {gamma: {mean: 163.66, sd: 77.073}, zero_probability: 0.175}
  - id: S06
    name: Corner Market
    location: {lat: 52.3101, lon: 4.9575}
    to_depot: 10.283
    to_next: 5.054
    delivery: {gamma: {mean: 180.91, sd: 58.937}}
    pickup: {gamma: {mean: 117.09, sd: 64.379}, zero_probability: 0.1}
  - id: S07
    name: Riverside Deli
    location: {lat: 52.3302, lon: 4.9107}
    to_depot: 5.942
    delivery: {gamma: {mean: 203, sd: 68.785}}
    pickup: {gamma: {mean: 258.4, sd: 151.72}, max: 2000, zero_probability: 0.225}
fitted_on: {first_day: "2026-01-05", last_day: "2026-10-05", visits: 280}
