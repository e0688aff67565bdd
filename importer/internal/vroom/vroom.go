// Package vroom imports a VROOM input and its solution.
package vroom

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Options are the flags of an import. All are optional.
type Options struct {
	tour.PlanOptions
	// MatrixFile is a matrix for the legs that the solution does not drive.
	MatrixFile *source.File
	// Matrix holds the metric of all legs, with or without that file.
	Matrix legs.Options
}

// Import returns a route for each vehicle that the solution uses.
func Import(inputFile, solutionFile *source.File, opts Options, out *report.Report) ([]*restockv1.Route, error) {
	in, err := readInput(inputFile)
	if err != nil {
		return nil, err
	}
	s, err := readSolution(solutionFile)
	if err != nil {
		return nil, err
	}
	p := &plan{input: in, inputPath: inputFile.Path, solutionPath: solutionFile.Path, opts: opts, report: out}
	trips, err := p.trips(s)
	if err != nil {
		return nil, err
	}
	var amounts [][]float64
	for _, job := range p.Jobs {
		amounts = append(amounts, job.Delivery, job.Pickup)
	}
	for _, t := range trips {
		for _, c := range t.calls {
			if c.task != nil && c.task.shipment != nil && t.hub != nil {
				amounts = append(amounts, c.task.shipment.Amount)
			}
		}
	}
	dimensions, err := opts.ChooseDimensions(amounts, p.inputPath+": jobs", out)
	if err != nil {
		return nil, err
	}
	var routes []*restockv1.Route
	for _, t := range trips {
		route, err := p.route(t, trips, dimensions)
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
		p.findHub(t)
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

func (p *plan) route(t *trip, trips []*trip, dimensions []int) (*restockv1.Route, error) {
	load := p.opts.Load(t.vehicle.Capacity, dimensions)
	if load.Empty() {
		return nil, fmt.Errorf("%s: vehicle %s has no capacity; give --capacity", t.vehicleOrigin, t.vehicle.ID)
	}
	metric, err := p.metric(t)
	if err != nil {
		return nil, err
	}
	cost, from, err := p.cost(t, trips, metric)
	if err != nil {
		return nil, err
	}
	whole := tour.Tour{
		ID: source.Stem(p.inputPath) + "-v" + t.vehicle.ID.String(), Name: label(t.vehicle.Description),
		Labels: p.opts.Labels, Hold: load.Hold, Source: from, Depot: t.depot, End: t.end, Origin: t.origin,
	}
	whole.CostUnit = cmp.Or(whole.CostUnit, metric.Unit())
	var carries bool
	for _, c := range t.calls {
		if c.task == nil {
			continue
		}
		var delivery, pickup []float64
		if c.task.shipment == nil || t.hub != nil {
			delivery, pickup = c.task.Delivery, c.task.Pickup
		}
		demands, err := load.Demands(delivery, pickup)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.vehicleOrigin, err)
		}
		carries = carries || slices.ContainsFunc(demands, func(d laws.Demand) bool { return d.Delivery != nil || d.Pickup != nil })
		whole.Stops = append(whole.Stops, tour.Stop{Place: c.Place, Demands: demands})
	}
	if !carries {
		p.report.Warnf("%s: no job on the route has a delivery or a pickup, so there is never a reason to reload", t.origin)
	}
	p.addHub(&whole, t)
	return whole.Route(cost, p.report)
}
