package forecast

import (
	"errors"
	"runtime"
	"slices"
	"sync"

	"github.com/restockd/restock/forecast/internal/fit"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// ErrNoSpread says that a stop has one amount, and that no other has a spread to lend.
var ErrNoSpread = errors.New("no stop has two amounts to show how they vary")

// Sample sums up any number of one stop's visits in bounded memory.
type Sample struct{ tally fit.Tally }

// NewSample returns a sample for a stop that a vehicle of that capacity serves. It is one
// of so many stops, which share a budget of memory.
func NewSample(capacity float64, stops int) *Sample {
	const budget, least, most = 2_000_000, 32, 4096
	return &Sample{fit.Tally{Capacity: capacity, Room: min(max(budget/max(stops, 1), least), most)}}
}

// Add counts a visit. NaN is an amount that was not recorded.
func (s *Sample) Add(delivery, pickup float64) { s.tally.Add(laws.Visit{delivery, pickup}) }

// Spread says how amounts vary at a stop whose visits are too few to show it. With the
// zero value, they vary as at the other stops.
type Spread struct {
	Poisson bool
	// CV is the sd as a share of the mean.
	CV float64
}

// Laws is what [Fit] found for one stop.
type Laws struct {
	// A nil law is no amount.
	Delivery, Pickup *restockv1.Law
	Correlation      float64
	// Visits counts all visits. Deliveries and Pickups count those that record such an
	// amount; where that is 0, the law is borrowed from the other stops.
	Visits, Deliveries, Pickups int
	// FewVisits says that a spread was borrowed.
	FewVisits bool
	// Typos are amounts so far above the rest that they were left out.
	Typos []float64
}

// Fit returns the laws to write in a route, one result a sample. Every visit counts
// alike. It uses all cores, and its only error is [ErrNoSpread].
func Fit(samples []*Sample, spread Spread) ([]Laws, error) {
	inner := make([]*fit.Tally, len(samples))
	for i, t := range samples {
		inner[i] = &t.tally
	}
	fitter := fit.New(inner, laws.Spread{Poisson: spread.Poisson, CV: spread.CV})
	fitted, done := make([]Laws, len(samples)), make([]bool, len(samples))
	var workers sync.WaitGroup
	cores := runtime.GOMAXPROCS(0)
	for first := range cores {
		workers.Go(func() {
			for i := first; i < len(samples); i += cores {
				var s fit.Stop
				s, done[i] = fitter.Fit(inner[i])
				fitted[i] = Laws{
					Delivery: s.Delivery, Pickup: s.Pickup, Correlation: s.Correlation, FewVisits: s.FewVisits, Typos: s.Typos,
					Visits: s.Visits, Deliveries: s.Recorded[laws.Delivery], Pickups: s.Recorded[laws.Pickup],
				}
			}
		})
	}
	workers.Wait()
	if slices.Contains(done, false) {
		return nil, ErrNoSpread
	}
	return fitted, nil
}
