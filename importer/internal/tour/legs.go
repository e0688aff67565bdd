package tour

import (
	"math"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Source says where a tour's legs come from.
type Source int

// A route keeps a matrix that it was given. From other legs it makes one only for its tips.
const (
	Coordinates Source = iota
	Columns
	Matrix
)

const (
	// MaxPlaces limits a route's legs.
	MaxPlaces = 2000
	// The solver works the legs between more coordinates than this out by itself.
	maxLocated = 200
)

func (t Tour) places() []*legs.Place {
	places := []*legs.Place{t.Depot}
	for _, site := range t.Sites {
		places = append(places, site.Place)
	}
	for _, stop := range t.Stops {
		places = append(places, stop.Place)
	}
	return places
}

// legs returns the matrix between all places, or nil if the route does without.
func (t Tour) legs(cost legs.Cost, out *report.Report) *restockv1.Legs {
	const maxSites = 100
	places := t.places()
	n := len(places)
	switch {
	case !t.hasRoles() && (t.Source != Matrix || t.End != nil), // with legs, the end would be a site to reload at
		t.Source == Coordinates && n > maxLocated:
		return nil
	case n > MaxPlaces || len(t.Sites) >= maxSites:
		out.Warnf("%s: route %s keeps only the legs along it, since a matrix holds at most %d places and %d sites", t.Origin, report.Quote(t.ID), MaxPlaces, maxSites)
		return nil
	}
	matrix := &restockv1.Legs{Costs: make([]float64, 0, n*n)}
	var gaps int
	var example error
	for _, from := range places {
		matrix.Places = append(matrix.Places, from.ID)
		for _, to := range places {
			var x float64
			var err error
			if from != to {
				x, err = cost(from, to)
			}
			if err != nil {
				if x, gaps = math.Inf(1), gaps+1; example == nil {
					example = err
				}
			} else if x == 0 && t.Source == Matrix && from.Location != nil && to.Location != nil && legs.Kilometres(from.Location, to.Location) > 2 {
				out.Warnf("%s: the leg from here to %s is 0, though they lie kilometres apart; check the matrix", from.Origin, to)
			}
			matrix.Costs = append(matrix.Costs, x)
		}
	}
	if matrix.Places[0] = DepotID; gaps > 0 {
		bridge(matrix.Costs, n)
		out.Warnf("%v; it was estimated by the cheapest chain of given legs (%s in all)", example, report.Count(gaps, "leg"))
	}
	return matrix
}

// bridge replaces each infinite leg by the cheapest chain of others. A long route's chains
// pass only its first places, of which the depot is one.
func bridge(costs []float64, n int) {
	const work = 1 << 26
	best := append([]float64(nil), costs...)
	for via := range min(n, max(1, work/(n*n))) {
		for from := range n {
			for to := range n {
				best[from*n+to] = min(best[from*n+to], best[from*n+via]+best[via*n+to])
			}
		}
	}
	for i, x := range costs {
		if math.IsInf(x, 1) {
			costs[i] = tidy(best[i])
		}
	}
}
