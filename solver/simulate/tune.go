package simulate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// tuningVisits bounds the days that rules are tuned on.
	tuningVisits = 300_000
	// The first, wide look uses this fraction of them, and this many loads.
	surveyFraction = 8
	surveyLoads    = 16
	// starts is how many of the survey's best rules are refined.
	starts = 3
	// productLevels stands in for the grid of a policy that has one for each compartment.
	productLevels = 512
)

// setting is a Rule in levels of the policy's grid: load, goods buffer, space buffer.
type setting [3]int

// tuner searches for a rule's best setting. The cost is rugged, so it surveys a
// coarse grid before it searches along each axis at ever shorter strides.
type tuner struct {
	*simulation
	ctx    context.Context
	sharer *sharer
	sample []day
	levels int
	costs  map[setting]float64 // over the whole sample
}

func (s *simulation) tune(ctx context.Context, sharer *sharer, dayAt func(int) day) (untilShort, buffer Rule, err error) {
	t := tuner{simulation: s, ctx: ctx, sharer: sharer, levels: cmp.Or(int(s.outline.Levels), productLevels), costs: make(map[setting]float64)}
	t.sample = make([]day, min(s.days, max(2*tuningVisits/s.width()/len(s.Stops), 200)))
	err = s.each(ctx, len(t.sample), func(i int) error {
		t.sample[i] = dayAt(i)
		return nil
	})
	if err != nil {
		return Rule{}, Rule{}, err
	}

	noBuffer := t.search([]int{0}, []int{0})
	var deliveries, pickups []float64
	for _, d := range t.survey() {
		for i := range s.Stops {
			wanted, had := s.visit(d, i)
			deliveries, pickups = append(deliveries, floats.Sum(wanted)), append(pickups, floats.Sum(had))
		}
	}
	withBuffer := t.search(t.buffers(deliveries), t.buffers(pickups), noBuffer)
	return t.rule(noBuffer), t.rule(withBuffer), ctx.Err()
}

func (t *tuner) rule(s setting) Rule {
	amount := func(level int) float64 { return float64(level) * t.Capacity / float64(t.levels) }
	return Rule{Load: min(amount(s[0]), t.sharer.plain+t.sharer.mixed), GoodsBuffer: amount(s[1]), SpaceBuffer: amount(s[2])}
}

// buffers are worth trying where they cover some share of the visits.
func (t *tuner) buffers(amounts []float64) []int {
	slices.Sort(amounts)
	levels := []int{0}
	for _, share := range []float64{0.25, 0.5, 0.75, 0.9, 0.98, 1} {
		amount := min(amounts[int(share*float64(len(amounts)-1))]/t.Capacity, 1)
		levels = append(levels, int(math.Ceil(amount*float64(t.levels)-hair)))
	}
	return slices.Compact(levels)
}

func (t *tuner) survey() []day {
	return t.sample[:max(len(t.sample)/surveyFraction, min(len(t.sample), 100))]
}

func (t *tuner) search(goodsBuffers, spaceBuffers []int, known ...setting) setting {
	var coarse []setting
	for i := surveyLoads; i >= 0; i-- {
		for _, goods := range goodsBuffers {
			for _, space := range spaceBuffers {
				coarse = append(coarse, setting{i * t.levels / surveyLoads, goods, space})
			}
		}
	}
	costs := make(map[setting]float64, len(coarse))
	t.measure(costs, t.survey(), coarse)
	slices.SortStableFunc(coarse, func(a, b setting) int { return cmp.Compare(costs[a], costs[b]) })

	free := [3]bool{true, len(goodsBuffers) > 1, len(spaceBuffers) > 1}
	for _, start := range coarse[:starts] {
		known = append(known, t.refine(start, free))
	}
	return t.best(known)
}

func (t *tuner) refine(current setting, free [3]bool) setting {
	for stride := max(t.levels/surveyLoads/2, 1); stride > 0; {
		neighbours := []setting{current}
		for axis := range free {
			for _, strides := range []int{-1, 1, -2, 2, -3, 3} {
				next := current
				if next[axis] += strides * stride; free[axis] && next[axis] >= 0 && next[axis] <= t.levels {
					neighbours = append(neighbours, next)
				}
			}
		}
		if best := t.best(neighbours); best != current {
			current = best
		} else {
			stride /= 2
		}
	}
	return current
}

// best returns the cheapest setting over the whole sample, and the first of equals.
func (t *tuner) best(settings []setting) setting {
	t.measure(t.costs, t.sample, settings)
	return slices.MinFunc(settings, func(a, b setting) int { return cmp.Compare(t.costs[a], t.costs[b]) })
}

// measure adds to costs the settings that it lacks.
func (t *tuner) measure(costs map[setting]float64, days []day, settings []setting) {
	missing := slices.DeleteFunc(slices.Clone(settings), func(s setting) bool { _, ok := costs[s]; return ok })
	totals := make([]float64, len(missing))
	// Once the context ends, all new settings tie and the search winds up; tune reports it.
	_ = t.each(t.ctx, len(missing), func(i int) error {
		v, rule, total := newVehicle(t.round), t.sharer.share(t.rule(missing[i])), 0.0
		for _, d := range days {
			total += v.followRule(rule, d).cost
		}
		totals[i] = total
		return nil
	})
	for i, s := range missing {
		costs[s] = totals[i]
	}
}
