// Package vroom imports a VROOM input and its solution.
package vroom

import (
	"cmp"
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
	// MatrixPath names a matrix for the legs that the solution does not drive.
	MatrixPath string
	// Matrix holds the metric of all legs, with or without that file.
	Matrix legs.Options
}

// Import returns a route for each vehicle that the solution uses.
func Import(inputPath, solutionPath string, opts Options, out *report.Report) ([]*restockv1.Route, error) {
	in, err := readInput(inputPath)
	if err != nil {
		return nil, err
	}
	s, err := readSolution(solutionPath)
	if err != nil {
		return nil, err
	}
	p := &plan{input: in, inputPath: inputPath, solutionPath: solutionPath, opts: opts, report: out}
	trips, err := p.trips(s)
	if err != nil {
		return nil, err
	}
	var amounts [][]float64
	for _, job := range p.Jobs {
		amounts = append(amounts, job.Delivery, job.Pickup)
	}
	dimension, err := opts.ChooseDimension(amounts, inputPath+": jobs", out)
	if err != nil {
		return nil, err
	}
	var routes []*restockv1.Route
	for _, t := range trips {
		route, err := p.route(t, trips, dimension)
		if err != nil {
			return nil, err
		}
		routes = append(routes, route)
	}
	opts.Explain(out)
	p.nameLeftOut(trips, s)
	return routes, nil
}

// trips returns the solution's routes that serve anyone.
func (p *plan) trips(s *solution) ([]*trip, error) {
	if err := p.index(); err != nil {
		return nil, err
	}
	var trips []*trip
	used := map[*vehicle]bool{}
	for i, r := range s.Routes {
		t, err := p.trip(r, i)
		if err != nil {
			return nil, err
		}
		if used[t.vehicle] {
			return nil, fmt.Errorf("%s: vehicle %s has a route already", t.origin, r.Vehicle)
		}
		if used[t.vehicle] = true; slices.ContainsFunc(t.calls, func(c call) bool { return c.task != nil }) {
			trips = append(trips, t)
		}
	}
	if len(trips) == 0 {
		return nil, fmt.Errorf("%s: no route serves a job", p.solutionPath)
	}
	return trips, nil
}

func (p *plan) route(t *trip, trips []*trip, dimension int) (*restockv1.Route, error) {
	capacity := cmp.Or(p.opts.Capacity, tour.Component(t.vehicle.Capacity, dimension))
	if capacity <= 0 {
		return nil, fmt.Errorf("%s: vehicle %s has no capacity; give --capacity", t.vehicleOrigin, t.vehicle.ID)
	}
	metric, err := p.metric(t)
	if err != nil {
		return nil, err
	}
	cost, err := p.cost(t, trips, metric)
	if err != nil {
		return nil, err
	}
	whole := tour.Tour{
		ID: source.Stem(p.inputPath) + "-v" + t.vehicle.ID.String(), Name: label(t.vehicle.Description),
		Labels: p.opts.Labels, Capacity: capacity, Depot: t.depot, End: t.end, Origin: t.origin,
	}
	whole.CostUnit = cmp.Or(whole.CostUnit, metric.Unit())
	carried := 0.0
	for _, c := range t.calls {
		if c.task == nil {
			continue
		}
		stop := tour.Stop{Place: c.Place}
		if c.step.Type == "job" {
			delivery, pickup := tour.Component(c.task.Delivery, dimension), tour.Component(c.task.Pickup, dimension)
			stop.Demand, carried = p.opts.Demand(delivery, pickup, capacity), carried+delivery+pickup
		}
		whole.Stops = append(whole.Stops, stop)
	}
	if carried == 0 {
		p.report.Warnf("%s: no job on the route has a delivery or a pickup, so there is never a reason to reload", t.origin)
	}
	return whole.Route(cost)
}
