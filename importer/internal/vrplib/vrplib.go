// Package vrplib imports a benchmark instance and its solution: the files of CVRPLIB,
// PyVRP and LKH-3.
package vrplib

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/tour"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Options are the flags of an import. All are optional.
type Options struct {
	tour.PlanOptions
	Legs Legs
	// SwapAmounts exchanges deliveries and pickups.
	SwapAmounts bool
}

// Import returns a route for each of the solution's. Without a solution, it returns one route
// with all customers.
func Import(instanceFile, solutionFile *source.File, opts Options, out *report.Report) ([]*restockv1.Route, error) {
	in, err := readInstance(instanceFile, out)
	if err != nil {
		return nil, err
	}
	if opts.SwapAmounts {
		in.deliveries, in.pickups = in.pickups, in.deliveries
	}
	b := &builder{instance: in, opts: opts}
	if err := b.chooseDimensions(); err != nil {
		return nil, err
	}
	if solutionFile == nil {
		return b.unsolved()
	}
	s, err := readSolution(solutionFile, in)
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
		route, err := b.route(r, fmt.Sprintf("%s-r%d", source.Stem(b.path), r.vehicle+1))
		if err != nil {
			return nil, err
		}
		routes = append(routes, route)
	}
	b.checkLoads(runs)
	return routes, nil
}

type builder struct {
	*instance
	opts       Options
	dimensions []int
	rounding   rounding
	ids        map[int]string
}

// unsolved numbers the customers as a solution would, and gives them to the first vehicle.
func (b *builder) unsolved() ([]*restockv1.Route, error) {
	all := run{line: line{path: b.path, number: 1}, depot: b.depots[0]}
	if b.homes != nil {
		all.depot = b.homes[0][0]
	}
	b.ids, b.rounding = map[int]string{}, b.chosen(b.opts.Legs)
	for node := range b.size {
		if !b.isDepot(node) {
			all.nodes, b.ids[node] = append(all.nodes, node), strconv.Itoa(node)
		}
	}
	if len(all.nodes) >= tour.MaxPlaces {
		return nil, fmt.Errorf("%s: a route holds the legs between at most %d places, and there are %d; give --solution", b.path, tour.MaxPlaces, b.size)
	}
	if b.homes != nil && len(b.depots) > 1 || slices.ContainsFunc(b.capacities, func(r record) bool { return !slices.Equal(r.values, b.capacities[0].values) }) {
		b.report.Warnf("%s: the route has the first vehicle's depot and capacity, though the vehicles differ", b.path)
	}
	b.report.Notef("legs: %s, %s", b.origin, b.rounding.name)
	b.opts.Explain(b.report)
	b.report.Notef("order: the instance's own, since there is no solution; \"restock plan\" makes rounds of it")
	route, err := b.route(all, source.Stem(b.path))
	return []*restockv1.Route{route}, err
}

func (b *builder) chooseDimensions() (err error) {
	var amounts [][]float64
	where := b.path
	for _, r := range slices.Concat(b.deliveries, b.pickups) {
		if amounts = append(amounts, r.values); where == b.path && len(r.values) > 1 {
			where = r.String()
		}
	}
	b.dimensions, err = b.opts.ChooseDimensions(amounts, where, b.report)
	return err
}

func (b *builder) load(r run) (tour.Load, error) {
	vehicle := r.vehicle
	switch given := b.opts.Load(nil, b.dimensions); {
	case !given.Empty():
		return given, nil
	case len(b.capacities) == 0:
		return given, fmt.Errorf("%s: there is no CAPACITY; give --capacity", b.path)
	case b.entries["CAPACITY_SECTION"] == nil:
		vehicle = 0
	case vehicle >= len(b.capacities):
		return given, b.noVehicle(r, len(b.capacities))
	}
	load := b.opts.Load(b.capacities[vehicle].values, b.dimensions)
	if load.Empty() {
		return load, b.capacities[vehicle].errorf("there is no capacity above 0 for dimension %d; give --capacity", b.dimensions[0]+1)
	}
	return load, nil
}

func (b *builder) route(r run, id string) (*restockv1.Route, error) {
	load, err := b.load(r)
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
		ID: id, Labels: b.opts.Labels, Hold: load.Hold, Source: tour.Matrix, Depot: place(r.depot, tour.DepotID), Origin: r.String(),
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
		demands, err := load.Demands(amountAt(b.deliveries, node), amountAt(b.pickups, node))
		if err != nil {
			return nil, r.errorf("%v", err)
		}
		t.Stops = append(t.Stops, tour.Stop{Place: place(node, b.ids[node]), Demands: demands})
	}
	slices.Sort(sites)
	for _, node := range slices.Compact(sites) {
		if node != r.depot {
			t.Sites = append(t.Sites, tour.Site{Place: place(node, fmt.Sprintf("depot-%d", node+int(b.firstNumber)))})
		}
	}
	return t.Route(func(from, to *legs.Place) (float64, error) {
		x := b.distance(nodes[from], nodes[to])
		if x < 0 {
			return 0, legs.Missing(b.entries["EDGE_WEIGHT_SECTION"].String(), from, to, report.Number(x)+" is negative")
		}
		return b.rounding.apply(x), nil
	}, b.report)
}
