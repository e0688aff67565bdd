package learn

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/laws"
)

// negligible is the share of the capacity that counts as nothing, as in a report.
const negligible = 1e-6

// dropTypos gives each stop its visits, but for amounts far above all that is known of
// it. Such an amount counts once it has come three times, as the stop has then changed.
func (l *learner) dropTypos() {
	const (
		farAbove  = 3  // times the highest of the others
		mostLoads = 20 // no visit is worth more capacities
	)
	var all []float64
	for _, s := range l.stops {
		for _, v := range s.Visits[max(len(s.Visits)-5, 0):] {
			all = append(all, v.Amount)
		}
	}
	slices.Sort(all)
	for i := range l.stops {
		s := &l.stops[i]
		var top [3]float64
		for _, v := range s.Visits {
			if v.Amount > top[0] {
				top[0] = v.Amount
				slices.Sort(top[:])
			}
		}
		usual := top[0]
		if !s.Unwritten {
			mean, variance := laws.Moments(s.Written, l.Capacity)
			usual = max(usual, mean+math.Sqrt(variance))
		}
		if (len(s.Visits) < 8 || usual == 0) && len(all) >= 3 {
			// The stop has not shown its range yet, so the route's stands in.
			usual = max(usual, all[(len(all)-1)*3/4])
		}
		bound := mostLoads * l.Capacity
		if usual > 0 {
			bound = min(farAbove*usual+1, bound)
		}
		s.visits = make([]visit, 0, len(s.Visits))
		for _, v := range s.Visits {
			if v.Amount < negligible*l.Capacity {
				v.Amount = 0
			}
			if v.Amount <= bound {
				s.visits = append(s.visits, visit{Visit: v, exposure: 1})
			}
		}
	}
}
