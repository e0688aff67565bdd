// Package vrplib imports a benchmark instance and its solution: the files of CVRPLIB,
// PyVRP and LKH-3.
package vrplib

import (
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/source"
	"github.com/restockd/restock/importer/tour"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Options are the flags of an import. All are optional.
type Options struct {
	tour.PlanOptions
	Legs Legs
	// SwapAmounts exchanges deliveries and pickups.
	SwapAmounts bool
}

// Import returns a route for each of the solution's.
func Import(instancePath, solutionPath string, opts Options, out *report.Report) ([]*restockv1.Route, error) {
	in, err := readInstance(instancePath, out)
	if err != nil {
		return nil, err
	}
	if opts.SwapAmounts {
		in.deliveries, in.pickups = in.pickups, in.deliveries
	}
	b := &builder{instance: in, opts: opts}
	if err := b.chooseDimension(); err != nil {
		return nil, err
	}
	s, err := readSolution(solutionPath, in)
	if err != nil {
		return nil, err
	}
	runs, ids, err := in.resolve(s)
	if err != nil {
		return nil, err
	}
	if b.rounding, err = in.chooseRounding(runs, s.cost, opts.Legs); err != nil {
		return nil, err
	}
	opts.Explain(out)
	b.ids = ids
	var routes []*restockv1.Route
	for _, r := range runs {
		route, err := b.route(r)
		if err != nil {
			return nil, err
		}
		routes = append(routes, route)
	}
	b.checkLoads(runs, routes)
	return routes, nil
}

type builder struct {
	*instance
	opts      Options
	dimension int
	rounding  rounding
	ids       map[int]string
}

func (b *builder) chooseDimension() (err error) {
	var amounts [][]float64
	where := b.path
	for _, r := range slices.Concat(b.deliveries, b.pickups) {
		if amounts = append(amounts, r.values); where == b.path && len(r.values) > 1 {
			where = r.String()
		}
	}
	b.dimension, err = b.opts.ChooseDimension(amounts, where, b.report)
	return err
}

func (b *builder) amounts(node int) (delivery, pickup float64) {
	return tour.Component(amountAt(b.deliveries, node), b.dimension), tour.Component(amountAt(b.pickups, node), b.dimension)
}

func (b *builder) capacity(r run) (float64, error) {
	vehicle := r.vehicle
	switch {
	case b.opts.Capacity > 0:
		return b.opts.Capacity, nil
	case len(b.capacities) == 0:
		return 0, fmt.Errorf("%s: there is no CAPACITY; give --capacity", b.path)
	case b.entries["CAPACITY_SECTION"] == nil:
		vehicle = 0
	case vehicle >= len(b.capacities):
		return 0, b.noVehicle(r, len(b.capacities))
	}
	capacity := tour.Component(b.capacities[vehicle].values, b.dimension)
	if capacity <= 0 {
		return 0, b.capacities[vehicle].errorf("there is no capacity above 0 for dimension %d; give --capacity", b.dimension+1)
	}
	return capacity, nil
}

func (b *builder) route(r run) (*restockv1.Route, error) {
	capacity, err := b.capacity(r)
	if err != nil {
		return nil, err
	}
	nodes := map[*legs.Place]int{}
	place := func(node int, id string) *legs.Place {
		p := &legs.Place{ID: id, Origin: r.String()}
		nodes[p] = node
		return p
	}
	t := tour.Tour{
		ID:     fmt.Sprintf("%s-r%d", source.Stem(b.path), r.vehicle+1),
		Labels: b.opts.Labels, Capacity: capacity, Depot: place(r.depot, tour.DepotID), Origin: r.String(),
	}
	var sites []int
	if r.vehicle < len(b.reloads) {
		sites = slices.Clone(b.reloads[r.vehicle])
	}
	for _, node := range r.nodes {
		if b.isDepot(node) {
			b.report.Warnf("%s: the solution's own returns to a depot were left out, since the policy chooses when to reload", r.path)
			sites = append(sites, node)
			continue
		}
		delivery, pickup := b.amounts(node)
		t.Stops = append(t.Stops, tour.Stop{Place: place(node, b.ids[node]), Demand: b.opts.Demand(delivery, pickup, capacity)})
	}
	slices.Sort(sites)
	for _, node := range slices.Compact(sites) {
		if node != r.depot {
			t.Sites = append(t.Sites, place(node, fmt.Sprintf("depot-%d", node+int(b.firstNumber))))
		}
	}
	return t.Route(func(from, to *legs.Place) (float64, error) {
		x := b.distance(nodes[from], nodes[to])
		if x < 0 {
			return 0, legs.Missing(b.entries["EDGE_WEIGHT_SECTION"].String(), from, to, report.Number(x)+" is negative")
		}
		return b.rounding.apply(x), nil
	})
}
