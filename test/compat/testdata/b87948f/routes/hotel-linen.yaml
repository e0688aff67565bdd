# A laundry's truck brings clean linen and takes the used linen away, by weight.
# A second plant across the river can also unload and reload it.
# The places and figures are made up.
id: hotel-linen
name: Hotel linen, morning round
unit: kg
cost_unit: km
capacity: 1200

# Locations are passed on in each step, so that an app can navigate.
sites:
  - {id: depot, name: the main laundry, location: {lat: 52.060, lon: 5.060}}
  - {id: east, name: the east plant, location: {lat: 52.095, lon: 5.215}}

customers:
  - id: H-101
    name: the station hotel
    location: {lat: 52.089, lon: 5.110}
    to_depot: 6.1
    to_next: 2.0
    # Gamma suits weights: never negative, with the odd heavy day.
    delivery: {gamma: {mean: 260, sd: 70}}
    pickup: {gamma: {mean: 285, sd: 80}} # used linen is damp, and so heavier
    correlation: 0.6

  - id: H-102
    name: the canal guesthouse
    location: {lat: 52.097, lon: 5.128}
    to_depot: 8.1
    to_next: 3.3
    # Its store room holds no more than 150 kg.
    delivery: {normal: {mean: 80, sd: 22}, max: 150}
    pickup: {normal: {mean: 85, sd: 24}, max: 150}

  - id: H-117
    name: the conference centre
    location: {lat: 52.087, lon: 5.162}
    to_depot: 9.8
    to_next: 3.4
    # Nothing on days without an event, and a great deal on some others.
    delivery: {lognormal: {mean: 310, sd: 140}, zero_probability: 0.25}
    pickup: {lognormal: {mean: 330, sd: 150}, zero_probability: 0.25}
    # From here on the east plant is nearer. Each cost covers both legs.
    detour: {site: east, cost: 7.9} # here, the plant, the next customer
    round_trip: {site: east, cost: 9.6} # here, the plant, back here

  - id: H-120
    name: the spa
    location: {lat: 52.108, lon: 5.188}
    to_depot: 13.3
    to_next: 5.6
    delivery: {gamma: {mean: 210, sd: 55}}
    pickup: {gamma: {mean: 290, sd: 75}}
    correlation: 0.7
    detour: {site: east, cost: 6.5}
    round_trip: {site: east, cost: 6.1}

  - id: H-131
    name: the care home
    location: {lat: 52.072, lon: 5.205}
    to_depot: 13.0
    to_next: 6.3
    delivery: {uniform: {low: 150, high: 210}}
    pickup: {uniform: {low: 160, high: 240}}
    detour: {site: east, cost: 12.0}
    round_trip: {site: east, cost: 6.9}

  - id: H-140
    name: the stadium hotel
    location: {lat: 52.064, lon: 5.135}
    to_depot: 6.7
    to_next: 3.5
    delivery: {gamma: {mean: 240, sd: 90}}
    pickup: {gamma: {mean: 260, sd: 95}}
    correlation: 0.5

  - id: H-152
    name: the motorway inn
    location: {lat: 52.052, lon: 5.101}
    to_depot: 3.8
    delivery: {gamma: {mean: 130, sd: 40}}
    pickup: {gamma: {mean: 140, sd: 45}}
