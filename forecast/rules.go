package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/simulate"
)

// rulebook has the rules of thumb that a driver might follow on a route. The first few
// have no buffer, and so go on until short.
type rulebook struct {
	rules      []simulate.Rule
	untilShort int
}

func newRulebook(route *restockv1.Route, flows roads.Errand) rulebook {
	capacity := route.GetCapacity()
	for _, compartment := range route.GetCompartments() {
		capacity += compartment.GetCapacity()
	}
	// amounts returns shares of the capacity, which are whole if it is a fair number of whole units.
	amounts := func(count int, share func(x float64) float64) (all []float64) {
		for i := range count + 1 {
			amount := capacity * share(float64(i)/float64(max(count, 1)))
			if capacity >= 20 && capacity == math.Trunc(capacity) {
				amount = math.Round(amount)
			}
			all = append(all, amount)
		}
		return slices.Compact(all)
	}
	buffer := func(x float64) float64 { return x * x / 2 }
	loads, goods, space := []float64{0}, []float64{0}, []float64{0}
	switch flows {
	case roads.Load:
		loads, goods = []float64{capacity}, amounts(48, buffer)
	case roads.Unload:
		space = amounts(48, buffer)
	case roads.Both:
		loads, goods, space = amounts(20, func(x float64) float64 { return 1 - x }), amounts(7, buffer), amounts(7, buffer)
	}
	book := rulebook{untilShort: len(loads)}
	for _, g := range goods {
		for _, s := range space {
			for _, load := range loads {
				book.rules = append(book.rules, simulate.Rule{Load: load, GoodsBuffer: g, SpaceBuffer: s})
			}
		}
	}
	return book
}

// follow drives some visits under each rule.
func follow(m *roads.Map, visits []*restockv1.Visit, rules []simulate.Rule) ([]outcome, error) {
	route, _, err := m.Derive(roads.Day{Stops: customersOf(visits)})
	if err != nil {
		return nil, err
	}
	wanted := make([]*restockv1.Amounts, len(visits))
	for i, visit := range visits {
		wanted[i] = visit.Wanted
	}
	results, err := simulate.FollowRules(route, wanted, rules)
	outcomes := make([]outcome, len(results))
	for i, r := range results {
		outcomes[i] = outcome{r.MeanCost, r.SiteVisits, r.ShortStops}
	}
	return outcomes, err
}

// standings adds up what each rule has cost so far.
type standings []float64

// experience is how many days a driver is taken to have driven a route before any is recorded.
const experience = 20

// newStandings starts from so many days' experience of a route's written laws.
func newStandings(route *restockv1.Route, m *roads.Map, rules []simulate.Rule, days int) (standings, error) {
	const samplesPerDay = 3
	s := make(standings, len(rules))
	if len(rules) == 1 || days <= 0 {
		return s, nil
	}
	sampler, err := simulate.NewSampler(route)
	if err != nil {
		return nil, err
	}
	for i := range days * samplesPerDay {
		var visits []*restockv1.Visit
		for position, wanted := range sampler.Amounts(1, uint64(i)) {
			visits = append(visits, &restockv1.Visit{Customer: m.ID(roads.Place(position + 1)), Wanted: wanted})
		}
		day, err := follow(m, visits, rules)
		if err != nil {
			return nil, err
		}
		s.add(day, 1.0/samplesPerDay)
	}
	return s, nil
}

func (s standings) add(day []outcome, weight float64) {
	for i := range s {
		s[i] += weight * day[i].cost
	}
}

// next returns how a day went under the rule that had cost least before it, and counts the day.
func (s standings) next(day []outcome) outcome {
	chosen := day[slices.Index(s, slices.Min(s))]
	s.add(day, 1)
	return chosen
}

// saving returns the share of the usual costs that some days saved, and its standard error.
func saving(costs, usual []float64) (share, standardError float64) {
	mean := stat.Mean(usual, nil)
	if !(mean > 0) {
		return 0, 0
	}
	ratio := stat.Mean(costs, nil) / mean
	residuals := make([]float64, len(costs))
	for i := range costs {
		residuals[i] = (costs[i] - ratio*usual[i]) / mean
	}
	return 1 - ratio, standardErrorOf(residuals)
}

// tooFew reports whether a saving over so many days could well be chance.
func tooFew(days int, saving, standardError float64) bool {
	const fewest = 5
	return days < fewest || math.Abs(saving) < distuv.StudentsT{Sigma: 1, Nu: float64(days - 1)}.Quantile(0.975)*standardError-1e-9
}

// standardErrorOf returns that of the values' mean, and 0 for a single value.
func standardErrorOf(values []float64) float64 {
	if len(values) < 2 {
		return 0
	}
	return math.Sqrt(max(stat.Variance(values, nil), 0) / float64(len(values)))
}
