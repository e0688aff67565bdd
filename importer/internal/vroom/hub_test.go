package vroom_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/vroom"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// shipped returns a plan that serves shipments between those indexes one after another.
func shipped(end int, amount string, ways ...[2]int) (input, solution string) {
	var shipments, steps []string
	for i, way := range ways {
		shipments = append(shipments, fmt.Sprintf(`{"amount": %s, "pickup": {"id": %d, "location_index": %d}, "delivery": {"id": %[2]d, "location_index": %[4]d}}`, amount, i, way[0], way[1]))
		steps = append(steps, fmt.Sprintf(`{"type": "pickup", "id": %d}, {"type": "delivery", "id": %[1]d}`, i))
	}
	return fmt.Sprintf(`{"vehicles": [{"id": 1, "start_index": 0, "end_index": %d, "capacity": [9, 7]}], "shipments": [%s],
		"matrix": [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]}`, end, strings.Join(shipments, ",")),
		`{"routes": [{"vehicle": 1, "steps": [{"type": "start"}, ` + strings.Join(steps, ",") + `, {"type": "end"}]}]}`
}

func TestShipmentsOfOnePlace(t *testing.T) {
	for name, c := range map[string]struct {
		end  int
		ways [][2]int
		want string
	}{
		"from a store":          {0, [][2]int{{3, 1}, {3, 2}}, "depot:unload site:load delivery-0:5/0 delivery-1:5/0"},
		"to where it ends":      {3, [][2]int{{1, 3}, {2, 3}}, "depot:load end:unload pickup-0:0/5 pickup-1:0/5"},
		"from and to the depot": {0, [][2]int{{0, 1}, {2, 0}}, "delivery-0:5/0 pickup-1:0/5"},
		"between customers":     {0, [][2]int{{1, 2}}, "pickup-0:0/0 delivery-0:0/0"},
	} {
		input, solution := shipped(c.end, "[5]", c.ways...)
		routes, _, err := read(t, input, solution, vroom.Options{})
		if err != nil {
			t.Fatal(name, err)
		}
		var got []string
		for _, site := range routes[0].Sites {
			got = append(got, site.Id+":"+site.Does)
		}
		for _, c := range routes[0].Customers {
			got = append(got, fmt.Sprintf("%s:%v/%v", c.Id, c.Delivery.GetFixed(), c.Pickup.GetFixed()))
		}
		importtest.Equal(t, strings.Join(got, " "), c.want)
	}
}

func TestDimensionsAreCompartments(t *testing.T) {
	input, solution := shipped(0, "[5, 2]", [2]int{0, 1})
	named := []*restockv1.Compartment{{Id: "dry", Capacity: 20}, {Id: "cold", Capacity: 10}}
	for want, opts := range map[string]tour.PlanOptions{
		`{compartments: [{id: dimension-1, capacity: 9}, {id: dimension-2, capacity: 7}], customers: [{deliveries: {dimension-1: {fixed: 5}, dimension-2: {fixed: 2}}}]}`: {},
		`{compartments: [{id: dry, capacity: 20}, {id: cold, capacity: 10}], customers: [{deliveries: {dry: {fixed: 5}, cold: {fixed: 2}}}]}`:                             {Compartments: named},
	} {
		routes, _, err := read(t, input, solution, vroom.Options{PlanOptions: opts})
		if err != nil {
			t.Fatal(err)
		}
		got := &restockv1.Route{Compartments: routes[0].Compartments, Customers: []*restockv1.Customer{{Deliveries: routes[0].Customers[0].Deliveries}}}
		importtest.Equal(t, got, importtest.Route(t, want))
	}
}
