// Package tour assembles a route from places, laws and a price for each leg.
package tour

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/laws"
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

// LabelsOf returns the labels among the options.
func LabelsOf(opts *restockv1.ImportOptions) Labels {
	return Labels{opts.GetUnit(), opts.GetCostUnit(), opts.GetReloadCost()}
}

// SpreadOf returns the spread that the options give to amounts that have none.
func SpreadOf(opts *restockv1.ImportOptions) laws.Spread {
	return laws.Spread{Poisson: opts.GetLaw() == "poisson", CV: opts.GetCv(), Whole: opts.GetWholeUnits()}
}

// What a site may do, if not both.
const (
	Unloads = "unload"
	Loads   = "load"
)

// Tour is a route before its legs are priced.
type Tour struct {
	ID, Name string
	Labels
	cargo.Hold
	Depot     *legs.Place
	DepotDoes string
	// Sites are the other places to unload or load at.
	Sites []Site
	// End is where the day ends, if not at the depot. It may be one of the sites.
	End      *legs.Place
	Stops    []Stop
	Source   Source
	FittedOn *restockv1.FittedOn
	// Origin is the file, and the place in it, that the tour came from.
	Origin string
}

// Site is a place to unload or load at.
type Site struct {
	*legs.Place
	Does string
}

// Stop is a customer, and its demand for each of the products.
type Stop struct {
	*legs.Place
	Demands []laws.Demand
}

// hasRoles reports whether some site only unloads or only loads. The solver then finds the
// ways through the sites, since one may pass two of them.
func (t Tour) hasRoles() bool {
	return t.DepotDoes != "" || slices.ContainsFunc(t.Sites, func(s Site) bool { return s.Does != "" })
}

// Route prices the legs, and returns a route that the solver accepts.
func (t Tour) Route(cost legs.Cost, out *report.Report) (*restockv1.Route, error) {
	route := &restockv1.Route{
		Id: t.ID, Name: t.Name, Unit: t.Unit, CostUnit: t.CostUnit, Capacity: t.Capacity, Compartments: t.Compartments,
		ReloadCost: t.ReloadCost, FittedOn: t.FittedOn, Learn: t.FittedOn != nil,
	}
	if t.Depot.Name != "" || t.Depot.Location != nil || t.DepotDoes != "" {
		route.Sites = append(route.Sites, &restockv1.Site{Id: DepotID, Name: t.Depot.Name, Location: t.Depot.Location, Does: t.DepotDoes})
	}
	sites := t.Sites
	if t.End != nil && !slices.ContainsFunc(sites, func(s Site) bool { return s.Place == t.End }) {
		sites = append(slices.Clip(sites), Site{Place: t.End})
	}
	for _, site := range sites {
		route.Sites = append(route.Sites, &restockv1.Site{Id: site.ID, Name: site.Name, Location: site.Location, Does: site.Does})
	}
	prices := &pricer{cost: cost}
	for i := range t.Stops {
		route.Customers = append(route.Customers, t.customer(i, prices))
	}
	if prices.err != nil {
		return nil, prices.err
	}
	if prices.sum == 0 {
		out.Warnf("%s: every leg of route %s is 0, so no return to the depot would cost anything; check the legs", t.Origin, report.Quote(t.ID))
		route.Legs = t.legs(cost, &report.Report{})
	} else {
		route.Legs = t.legs(cost, out)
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
