package vroom

import (
	"cmp"
	"fmt"
	"math"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
)

// ownCosts is the metric of an input that brings a matrix of costs.
const ownCosts legs.Metric = "cost"

type leg struct{ from, to *legs.Place }

func (p *plan) matricesOf(v *vehicle) (key string, m matrices) {
	profile := cmp.Or(v.Profile, "car")
	if m, ok := p.Matrices[profile]; ok {
		return "matrices." + profile + ".", m
	}
	return "matrix of ", matrices{Durations: p.Matrix}
}

// metric is what VROOM saved for the vehicle, unless the user chooses.
func (p *plan) metric(t *trip) (legs.Metric, error) {
	_, m := p.matricesOf(t.vehicle)
	switch costs := t.vehicle.Costs; {
	case p.opts.Matrix.Metric != "":
		return p.opts.Matrix.Metric, nil
	case m.Costs != nil:
		return ownCosts, nil
	case costs.PerKM == 0:
		return legs.Duration, nil
	case costs.PerHour != nil && *costs.PerHour == 0:
		return legs.Distance, nil
	}
	return "", fmt.Errorf("%s.costs: the plan pays both by the hour and by the kilometre; say which to save with --metric %s or --metric %s",
		t.vehicleOrigin, legs.Duration, legs.Distance)
}

// driven returns the solution's own legs, as far as its steps give them.
func (t *trip) driven(metric legs.Metric) (map[leg]float64, error) {
	driven := map[leg]float64{}
	for i := 1; i < len(t.calls); i++ {
		from, to := t.calls[i-1], t.calls[i]
		before, after := from.step.reading(metric), to.step.reading(metric)
		if before == nil || after == nil {
			continue
		}
		if *after < *before {
			return nil, legs.Missing(t.origin, from.Place, to.Place, fmt.Sprintf("the %s so far falls from %v to %v", metric, *before, *after))
		}
		driven[leg{from.Place, to.Place}] = *after - *before
	}
	return driven, nil
}

func (s step) reading(metric legs.Metric) *float64 {
	return map[legs.Metric]*float64{legs.Duration: s.Duration, legs.Distance: s.Distance}[metric]
}

// cost keeps the solution's legs along the route, and finds the others elsewhere.
func (p *plan) cost(t *trip, trips []*trip, metric legs.Metric) (legs.Cost, tour.Source, error) {
	driven, err := t.driven(metric)
	if err != nil {
		return nil, 0, err
	}
	if len(driven) > 0 {
		p.report.Notef("legs: along each route, the solution's own %ss in %s", metric, metric.Unit())
	}
	other, err := p.matrixCost(t, trips, metric)
	if err != nil {
		return nil, 0, err
	}
	estimated, source := other == nil, tour.Coordinates
	if !estimated {
		source = tour.Matrix
		p.compare(t, driven, other)
	} else if other, err = p.estimate(t, trips, metric); err != nil {
		return nil, 0, err
	}
	return func(from, to *legs.Place) (float64, error) {
		if x, ok := driven[leg{from, to}]; ok {
			return x, nil
		}
		if back, ok := driven[leg{to, from}]; ok && estimated {
			return back, nil
		}
		return other(from, to)
	}, source, nil
}

// compare warns of a matrix that is not the one that the plan was made with.
func (p *plan) compare(t *trip, driven map[leg]float64, matrix legs.Cost) {
	var own, others, apart float64
	for l, x := range driven {
		if y, err := matrix(l.from, l.to); err == nil {
			own, others, apart = own+x, others+y, apart+math.Abs(x-y)
		}
	}
	if apart > 0.1*own+float64(len(driven)) {
		p.report.Warnf("%s: the solution's legs total %.0f, and the same legs in the matrix %.0f; check the matrix's unit and order", t.origin, own, others)
	}
}

// estimate prices a kilometre of great circle at what it costs along the solution's own
// legs: those of the route, or of all routes if its own are too short to tell.
func (p *plan) estimate(t *trip, trips []*trip, metric legs.Metric) (legs.Cost, error) {
	const enough = 0.1 // km
	for _, sample := range [][]*trip{{t}, trips} {
		var cost, kilometres float64
		for _, other := range sample {
			driven, _ := other.driven(metric) // a fault is reported with its own route
			for i := 1; i < len(other.calls); i++ {
				from, to := other.calls[i-1].Place, other.calls[i].Place
				if x, ok := driven[leg{from, to}]; ok && from.Location != nil && to.Location != nil {
					cost, kilometres = cost+x, kilometres+legs.Kilometres(from.Location, to.Location)
				}
			}
		}
		if cost > 0 && kilometres >= enough {
			rate := math.Round(100*cost/kilometres) / 100
			p.report.Notef("legs: to and from the depot of vehicle %s, great-circle distance at the solution's %s %s a km; --matrix gives real ones",
				t.vehicle.ID, report.Number(rate), metric.Unit())
			return legs.GreatCircle(rate), nil
		}
	}
	return nil, fmt.Errorf("%s: nothing gives the legs to the depot: the input has no matrix of %ss, and the solution no %[2]ss between coordinates to "+
		"estimate them from (VROOM writes distances with -g); give --matrix", t.origin, metric)
}
