package planner

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// merge joins checked routes end to end, into one that has the legs of all.
func merge(routes []*restockv1.Route) (merged *restockv1.Route, warnings []string, err error) {
	if len(routes) == 1 {
		return routes[0], nil, nil
	}
	merged = proto.CloneOf(routes[0])
	merged.Customers, merged.Sites = nil, nil
	// With any matrix at all, the legs from one route to the next may be left out.
	merged.Legs = &restockv1.Legs{Places: []string{"depot"}, Costs: []float64{0}}
	parts, owners := make([]*roads.Map, len(routes)), map[string]string{}
	for i, route := range routes {
		if parts[i], err = roads.New(route); err != nil {
			return nil, nil, err
		}
		if err := cmp.Or(sameVehicle(merged, route), addSites(merged, route)); err != nil {
			return nil, nil, fault.InvalidRequest.Fieldf(fmt.Sprintf("routes[%d]", i), "%q and %q cannot be planned together: %v", route.Id, merged.Id, err)
		}
		for j, customer := range proto.CloneOf(route).Customers {
			customer.Id = customerID(route, j)
			if owner, taken := owners[customer.Id]; taken {
				return nil, nil, fault.InvalidRequest.Fieldf(fmt.Sprintf("routes[%d]", i),
					"both %q and %q have a customer %q; a plan visits each customer once, so plan each day's routes apart", owner, route.Id, customer.Id)
			}
			at := roads.Place(j + 1)
			customer.ToDepot, customer.FromDepot = new(parts[i].Cost(at, roads.Depot)), new(parts[i].Cost(roads.Depot, at))
			if j == len(route.Customers)-1 && i < len(routes)-1 {
				customer.Detour = nil // It was the way home.
			}
			owners[customer.Id], merged.Customers = route.Id, append(merged.Customers, customer)
		}
	}
	all, err := roads.New(merged)
	if err != nil {
		return nil, nil, err
	}
	merged.Legs, warnings = mergeLegs(all, parts)
	return merged, warnings, nil
}

func sameVehicle(a, b *restockv1.Route) error {
	switch {
	case a.Capacity != b.Capacity:
		return fmt.Errorf("their capacities are %v and %v", b.Capacity, a.Capacity)
	case !slices.EqualFunc(a.Compartments, b.Compartments, func(x, y *restockv1.Compartment) bool { return proto.Equal(x, y) }):
		return fmt.Errorf("their compartments differ")
	case a.Unit != b.Unit || a.CostUnit != b.CostUnit:
		return fmt.Errorf("their units differ")
	case a.ReloadCost != b.ReloadCost:
		return fmt.Errorf("their reload costs are %v and %v", b.ReloadCost, a.ReloadCost)
	}
	return nil
}

func addSites(merged, route *restockv1.Route) error {
	for _, site := range route.Sites {
		i := slices.IndexFunc(merged.Sites, func(known *restockv1.Site) bool { return known.Id == site.Id })
		if i < 0 {
			merged.Sites = append(merged.Sites, site)
		} else if known := merged.Sites[i]; known.Does != site.Does || !proto.Equal(known.Location, site.Location) {
			return fmt.Errorf("each has another %q", site.Id)
		}
	}
	return nil
}

// mergeLegs takes each leg from a route that gives it, and otherwise estimates it.
func mergeLegs(all *roads.Map, parts []*roads.Map) (*restockv1.Legs, []string) {
	var places []roads.Place
	unreachable := all.Unreachable()
	for at := range roads.Place(all.Len()) {
		known := func(part *roads.Map) bool {
			own, found := part.Find(all.ID(at))
			return found && !part.Estimated(own, roads.Depot)
		}
		if !slices.Contains(unreachable, all.ID(at)) || slices.ContainsFunc(parts, known) {
			places = append(places, at)
		}
	}
	legs := all.Legs(places)
	n := len(places)
	given := make([]bool, n*n)
	for _, part := range parts {
		var rows []int
		var own []roads.Place
		for row, id := range legs.Places {
			if at, found := part.Find(id); found {
				rows, own = append(rows, row), append(own, at)
			}
		}
		for a, from := range own {
			for b, to := range own {
				if cell := rows[a]*n + rows[b]; !part.Estimated(from, to) {
					legs.Costs[cell], given[cell] = part.Cost(from, to), true
				}
			}
		}
	}
	if !slices.Contains(given, false) {
		return legs, nil
	}
	return legs, []string{"legs that none of the routes gives are estimated, such as those from one route's customers to another's"}
}
