// Package tour assembles a route from places, laws and a price for each leg.
package tour

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// DepotID is what a route calls its depot, whatever the user's file does.
const DepotID = "depot"

// Labels are the parts of a route that the user may give by flag. Each replaces what
// the files say.
type Labels struct {
	Unit, CostUnit string
	ReloadCost     float64
}

// Tour is a route before its legs are priced.
type Tour struct {
	ID, Name string
	Labels
	Capacity float64
	Depot    *legs.Place
	// Sites are the other places to reload at.
	Sites []*legs.Place
	// End is where the day ends, if not at the depot.
	End      *legs.Place
	Stops    []Stop
	FittedOn *restockv1.FittedOn
	// Origin is the file, and the place in it, that the tour came from.
	Origin string
}

// Stop is a customer and its demand.
type Stop struct {
	*legs.Place
	forecast.Demand
}

// Route prices the legs, and returns a route that the solver accepts.
func (t Tour) Route(cost legs.Cost) (*restockv1.Route, error) {
	route := &restockv1.Route{
		Id: t.ID, Name: t.Name, Unit: t.Unit, CostUnit: t.CostUnit,
		Capacity: t.Capacity, ReloadCost: t.ReloadCost, FittedOn: t.FittedOn,
	}
	if t.Depot.Name != "" || t.Depot.Location != nil {
		route.Sites = append(route.Sites, &restockv1.Site{Id: DepotID, Name: t.Depot.Name, Location: t.Depot.Location})
	}
	for _, site := range t.Sites {
		route.Sites = append(route.Sites, &restockv1.Site{Id: site.ID, Name: site.Name, Location: site.Location})
	}
	if t.End != nil {
		route.Sites = append(route.Sites, &restockv1.Site{Id: t.End.ID, Name: t.End.Name, Location: t.End.Location})
	}
	prices := &pricer{cost: cost}
	for i := range t.Stops {
		route.Customers = append(route.Customers, t.customer(i, prices))
	}
	if prices.err != nil {
		return nil, prices.err
	}
	if err := solver.Check(route); err != nil {
		return nil, fmt.Errorf("%s: route %s: %w", t.originOf(err), report.Quote(t.ID), err)
	}
	return route, nil
}

var customerField = regexp.MustCompile(`^customers\[(\d+)\]`)

func (t Tour) originOf(err error) string {
	if field := customerField.FindStringSubmatch(fault.From(err).Field); field != nil {
		if i, _ := strconv.Atoi(field[1]); i < len(t.Stops) {
			return t.Stops[i].Origin
		}
	}
	return t.Origin
}
