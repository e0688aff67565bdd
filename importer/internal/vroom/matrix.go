package vroom

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
)

// matrixCost prices legs by --matrix or by the input's own matrix. It is nil without both.
func (p *plan) matrixCost(t *trip, trips []*trip, metric legs.Metric) (legs.Cost, error) {
	load := p.inputMatrix
	if p.opts.MatrixFile != nil {
		load = p.separateMatrix
	}
	cost, err := load(t, trips, metric)
	speed := t.vehicle.SpeedFactor
	if cost == nil || err != nil || metric != legs.Duration || speed <= 0 || speed == 1 {
		return cost, err
	}
	return func(from, to *legs.Place) (float64, error) {
		x, err := cost(from, to)
		return math.Round(x / speed), err
	}, nil
}

func (p *plan) inputMatrix(t *trip, _ []*trip, metric legs.Metric) (legs.Cost, error) {
	key, m := p.matricesOf(t.vehicle)
	rows := map[legs.Metric][][]legs.Entry{legs.Duration: m.Durations, legs.Distance: m.Distances, ownCosts: m.Costs}[metric]
	if rows == nil {
		return nil, nil
	}
	matrix, err := legs.FromJSON(p.inputPath, key+string(metric)+"s", rows, p.report)
	if err != nil {
		return nil, err
	}
	return p.byIndex(matrix, t)
}

func (p *plan) byIndex(matrix *legs.Matrix, t *trip) (legs.Cost, error) {
	indexes := map[*legs.Place]int{}
	for _, place := range t.places() {
		i, ok := p.indexes[place]
		if !ok {
			return nil, fmt.Errorf("%s: there is no index to find it by in %s", place.Origin, matrix.Describe())
		}
		indexes[place] = i
	}
	p.report.Notef("legs: %s, by the input's indexes", matrix.Describe())
	return matrix.AtIndexes(indexes), nil
}

func (p *plan) separateMatrix(t *trip, trips []*trip, metric legs.Metric) (legs.Cost, error) {
	if p.separate == nil {
		opts := p.opts.Matrix
		if metric != ownCosts {
			opts.Metric = metric
		}
		matrix, err := legs.ReadMatrix(p.opts.MatrixFile, opts, p.report)
		if err != nil {
			return nil, err
		}
		p.separate, p.separateMetric = matrix, metric
	}
	if metric != p.separateMetric {
		return nil, fmt.Errorf("%s: the vehicles save different things, and --matrix holds one; choose it with --metric", t.vehicleOrigin)
	}
	indexed := !slices.ContainsFunc(t.places(), func(place *legs.Place) bool { _, ok := p.indexes[place]; return !ok })
	switch {
	case p.separate.Finds(t.places()):
		return p.separate.Match(t.places(), p.report)
	case indexed:
		return p.byIndex(p.separate, t)
	}
	return p.inInputOrder(trips)
}

// inInputOrder matches a bare matrix to the depot and then the jobs, as the input lists them.
func (p *plan) inInputOrder(trips []*trip) (legs.Cost, error) {
	depot := trips[0].depot
	depots := map[*legs.Place]bool{}
	for _, t := range trips {
		if depots[t.depot] = true; t.end != nil || !p.samePlace(t.depot, depot) || len(p.Shipments) > 0 {
			return nil, fmt.Errorf("%s: the matrix has no labels or waypoints, and with several depots or with shipments there is no "+
				"plain order for its rows; give an OSRM table with its waypoints, or put indexes in the input", p.opts.MatrixFile.Path)
		}
	}
	listed := []*legs.Place{depot}
	for i := range p.Jobs {
		place := p.places[&p.Jobs[i]]
		if place == nil { // unassigned, but it has its row
			place = &legs.Place{ID: p.Jobs[i].ID.String()}
		}
		listed = append(listed, place)
	}
	cost, err := p.separate.Match(listed, p.report)
	return func(from, to *legs.Place) (float64, error) {
		if depots[from] {
			from = depot
		}
		if depots[to] {
			to = depot
		}
		return cost(from, to)
	}, err
}

// places lists the depot, the stops, and the hub and the end if they are elsewhere.
func (t *trip) places() []*legs.Place {
	places := []*legs.Place{t.depot}
	for _, c := range t.calls {
		if c.task != nil {
			places = append(places, c.Place)
		}
	}
	if t.hub != nil && t.hub != t.depot && t.hub != t.end {
		places = append(places, t.hub)
	}
	if t.end != nil {
		places = append(places, t.end)
	}
	return places
}
