package estimate

import (
	"math"
	"slices"

	"github.com/restockd/restock/solver"
)

// A stretch with a smaller chance of being served is not made longer.
const hopeless = 0.02

// hold is a compartment and its flows.
type hold struct {
	capacity float64
	products []*Flow
	pickup   *Flow
}

func holdsOf(flows []solver.Flow, measured []Flow) (holds []hold) {
	for i, flow := range flows {
		if i == 0 || flow.Compartment != flows[i-1].Compartment {
			holds = append(holds, hold{capacity: flow.Capacity})
		}
		if h := &holds[len(holds)-1]; flow.Pickup {
			h.pickup = &measured[i]
		} else {
			h.products = append(h.products, &measured[i])
		}
	}
	return holds
}

// stretches prices a round as a chain of stretches, each of which starts fresh from
// a site. A stretch ends where it was planned to, or sooner if the vehicle is short.
// Sums of amounts are taken as normal. The best policy also reacts to the load, so
// it costs a little less.
type stretches struct {
	*Problem
	// fresh is the cost of arriving fresh at each position, and ends is where that stretch is planned to end.
	fresh []float64
	ends  []int
	fills []fill
}

func (s *stretches) Price(round []int, restocks []int) (float64, []int) {
	n := len(round)
	s.fresh, s.ends, s.fills = sized(s.fresh, n+1), sized(s.ends, n), sized(s.fills, len(s.holds))
	s.fresh[n] = 0
	for first := range slices.Backward(round) {
		s.planStretch(round, first)
	}
	for end := s.ends[0]; end < n-1; end = s.ends[end+1] {
		restocks = append(restocks, end)
	}
	return s.Start[round[0]] + s.fresh[0], restocks
}

func (s *stretches) planStretch(round []int, first int) {
	for h := range s.fills {
		s.fills[h].reset(&s.holds[h])
	}
	s.fresh[first] = math.Inf(1)
	// sunk is the mean cost of the legs so far, and of the days that were short on them.
	served, sunk := 1.0, 0.0
	for i := first; i < len(round) && served > hopeless; i++ {
		c := round[i]
		direct, detour := s.Home[c], s.Home[c]
		if i+1 < len(round) {
			direct, detour = s.Direct.At(c, round[i+1]), s.Detour.At(c, round[i+1])
		}
		still := 1.0
		for h := range s.fills {
			still *= s.fills[h].add(&s.holds[h], c, s.correlations[c])
		}
		still = min(still, served)
		sunk += (served - still) * (s.RoundTrip[c] + direct + s.fresh[i+1])
		if cost := sunk + still*(detour+s.fresh[i+1]); cost < s.fresh[first] {
			s.fresh[first], s.ends[first] = cost, i
		}
		served, sunk = still, sunk+still*direct
	}
}

// fill follows one compartment along a stretch.
type fill struct {
	goods     float64
	variances []float64 // by product
	// growth is what has been collected beyond what was delivered. The first load must leave room for its peak.
	growth, growthVariance float64
	peak, peakSpread       float64
}

func (f *fill) reset(h *hold) {
	*f = fill{variances: sized(f.variances, len(h.products))}
	clear(f.variances)
}

// add takes in a customer, and returns the chance that the best first load serves the stretch so far.
func (f *fill) add(h *hold, c int, correlation float64) float64 {
	// Each product, and the room for the peak, gets a share of the slack in proportion to its spread.
	var mean, variance, spreads, slack float64
	limits := 0
	need := func(flow *Flow, spread float64) {
		if spread > 0 {
			spreads, limits = spreads+spread, limits+1
			if flow.whole {
				slack += 0.5
			}
		}
	}
	for k, product := range h.products {
		mean, variance = mean+product.Means[c], variance+product.Variances[c]
		f.variances[k] += product.Variances[c]
		need(product, math.Sqrt(f.variances[k]))
	}
	f.goods += mean
	if p := h.pickup; p != nil {
		f.growth += p.Means[c] - mean
		f.growthVariance += max(p.Variances[c]+variance-2*correlation*math.Sqrt(p.Variances[c]*variance), 0)
		if spread := math.Sqrt(f.growthVariance); f.growth+spread > f.peak+f.peakSpread {
			f.peak, f.peakSpread = f.growth, spread
		}
		need(p, f.peakSpread)
	}

	switch slack += h.capacity*(1+1e-9) - f.goods - f.peak; {
	case slack >= 4*spreads:
		return 1
	case slack <= -4*spreads:
		return 0
	}
	each, all := normalCDF(slack/spreads), 1.0
	for range limits {
		all *= each
	}
	return all
}

// normalCDF is within 0.0003 of the standard normal's, and quicker.
func normalCDF(z float64) float64 { return 1 / (1 + math.Exp(-z*(1.5976+0.070566*z*z))) }
