# The numerical example of Dimitrakos and Kyriakidis, "A single vehicle routing
# problem with pickups and deliveries, continuous random demands and predefined
# customer order", European Journal of Operational Research, 2015.
# The legs and laws are the paper's; the names and the unit are only labels.
#
#   restock solve examples/paper.yaml --step 0.05 --quadrature density
#
# gives the paper's expected cost, 298.04.
id: paper
name: The paper's example
unit: t
capacity: 6

# Ids default to the position: "1" to "8".
customers:
  - name: Site 1
    to_depot: 25
    to_next: 30
    delivery: &delivery {gamma: {shape: 5, rate: 4}}
    pickup: &pickup {gamma: {shape: 3, rate: 2}}
  - name: Site 2
    to_depot: 22
    to_next: 26
    delivery: *delivery
    pickup: *pickup
  - name: Site 3
    to_depot: 25
    to_next: 18
    delivery: *delivery
    pickup: *pickup
  - name: Site 4
    to_depot: 20
    to_next: 25
    delivery: *delivery
    pickup: *pickup
  - name: Site 5
    to_depot: 17
    to_next: 20
    delivery: *delivery
    pickup: *pickup
  - name: Site 6
    to_depot: 21
    to_next: 18
    delivery: *delivery
    pickup: *pickup
  - name: Site 7
    to_depot: 24
    to_next: 26
    delivery: *delivery
    pickup: *pickup
  - name: Site 8
    to_depot: 28
    delivery: *delivery
    pickup: *pickup
