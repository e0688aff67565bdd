package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// plan is an input and its solution, joined.
type plan struct {
	*input
	inputPath, solutionPath string
	opts                    Options
	report                  *report.Report

	tasks    map[taskKey]*task
	vehicles map[id]int
	// indexes holds the row of each place that has one in the input's matrices.
	indexes map[*legs.Place]int
	places  map[*task]*legs.Place

	// separate is the matrix of --matrix, once it is read.
	separate       *legs.Matrix
	separateMetric legs.Metric
}

// taskKey is a step's type and id. Jobs, pickups and deliveries are numbered apart.
type taskKey struct {
	kind string
	id   id
}

func (p *plan) index() error {
	p.tasks, p.vehicles = map[taskKey]*task{}, map[id]int{}
	p.indexes, p.places = map[*legs.Place]int{}, map[*task]*legs.Place{}
	var err error
	add := func(kind string, t *task, key string, i int) {
		t.origin = p.inputPath + ": " + fmt.Sprintf(key, i)
		if first := p.tasks[taskKey{kind, t.ID}]; first != nil {
			err = cmp.Or(err, fmt.Errorf("%s: another %s has the id %s", t.origin, kind, t.ID))
		}
		if !slices.Concat(t.Delivery, t.Pickup, t.Amount).isAmount() {
			err = cmp.Or(err, fmt.Errorf("%s: an amount must be a list of numbers, none below 0", t.origin))
		}
		if len(t.Delivery)+len(t.Pickup) == 0 {
			t.Delivery = t.Amount
		}
		p.tasks[taskKey{kind, t.ID}] = t
	}
	for i := range p.Jobs {
		add("job", &p.Jobs[i], "jobs[%d]", i)
	}
	for i := range p.Shipments {
		s := &p.Shipments[i]
		s.Pickup.shipment, s.Delivery.shipment, s.Pickup.Pickup, s.Delivery.Delivery = s, s, s.Amount, s.Amount
		add("pickup", &p.Shipments[i].Pickup, "shipments[%d].pickup", i)
		add("delivery", &p.Shipments[i].Delivery, "shipments[%d].delivery", i)
	}
	for i, v := range p.Vehicles {
		if _, twice := p.vehicles[v.ID]; twice {
			err = cmp.Or(err, fmt.Errorf("%s: vehicles[%d]: another vehicle has the id %s", p.inputPath, i, v.ID))
		}
		if !v.Capacity.isAmount() {
			err = cmp.Or(err, fmt.Errorf("%s: vehicles[%d]: the capacity must be a list of numbers, none below 0", p.inputPath, i))
		}
		p.vehicles[v.ID] = i
	}
	return err
}

// place makes a place of coordinates, an index, or both. Without either it is nil.
func (p *plan) place(key, name, origin string, lonLat []float64, index *float64) (*legs.Place, error) {
	if len(lonLat) == 0 && index == nil {
		return nil, nil
	}
	place := &legs.Place{ID: key, Name: name, Origin: origin}
	if index != nil {
		if *index < 0 || *index > math.MaxInt32 || *index != math.Trunc(*index) {
			return nil, fmt.Errorf("%s: %v is not an index into a matrix", origin, *index)
		}
		p.indexes[place] = int(*index)
	}
	switch {
	case len(lonLat) == 0:
	case len(lonLat) >= 2 && math.Abs(lonLat[0]) <= 180 && math.Abs(lonLat[1]) <= 90:
		place.Location = &restockv1.Location{Lon: lonLat[0], Lat: lonLat[1]}
	case index != nil: // the matrix gives the legs, and VROOM only echoes these
		p.report.Warnf("%s: coordinates that are not [longitude, latitude] were left out", p.inputPath)
	default:
		return nil, fmt.Errorf("%s: %v is not [longitude, latitude]", origin, lonLat)
	}
	return place, nil
}

// samePlace goes by index where both places have one, as VROOM does.
func (p *plan) samePlace(a, b *legs.Place) bool {
	i, hasA := p.indexes[a]
	j, hasB := p.indexes[b]
	if hasA && hasB {
		return i == j
	}
	return a.Location != nil && b.Location != nil && legs.Kilometres(a.Location, b.Location) == 0
}

// moved reports whether a step is elsewhere than the input puts its task.
func (s step) moved(t *task) bool {
	if s.LocationIndex != nil && t.LocationIndex != nil {
		return *s.LocationIndex != *t.LocationIndex
	}
	const tolerance = 1e-4 // degrees: about ten metres
	return len(s.Location) >= 2 && len(t.Location) >= 2 &&
		(math.Abs(s.Location[0]-t.Location[0]) > tolerance || math.Abs(s.Location[1]-t.Location[1]) > tolerance)
}
