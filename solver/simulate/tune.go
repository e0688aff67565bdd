package simulate

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// tuningVisits bounds the days that rules are tuned on.
	tuningVisits = 300_000
	// The first, wide look uses this fraction of them, and this many loads.
	surveyFraction = 8
	surveyLoads    = 16
	// starts is how many of the survey's best rules are refined.
	starts = 3
)

// setting is a Rule in levels of the policy's grid: load, goods buffer, space buffer.
type setting [3]int

// tuner searches for a rule's best setting. The cost is rugged, so it surveys a
// coarse grid before it searches along each axis at ever shorter strides.
type tuner struct {
	*simulation
	ctx    context.Context
	sample [][]Visit
	levels int
	costs  map[setting]float64 // over the whole sample
}

func (s *simulation) tune(ctx context.Context, day func(int) []Visit) (untilShort, buffer Rule, err error) {
	t := tuner{simulation: s, ctx: ctx, levels: int(s.policy.File().Levels), costs: make(map[setting]float64)}
	t.sample = make([][]Visit, min(s.days, max(tuningVisits/len(s.route.Stops), 200)))
	err = s.each(ctx, len(t.sample), func(i int) error {
		t.sample[i] = day(i)
		return nil
	})
	if err != nil {
		return Rule{}, Rule{}, err
	}

	noBuffer := t.search([]int{0}, []int{0})
	withBuffer := t.search(
		t.buffers(func(v Visit) float64 { return v.Delivery }),
		t.buffers(func(v Visit) float64 { return v.Pickup }),
		noBuffer)
	return t.rule(noBuffer), t.rule(withBuffer), ctx.Err()
}

func (t *tuner) rule(s setting) Rule {
	amount := func(level int) float64 { return float64(level) * t.route.Capacity / float64(t.levels) }
	return Rule{Load: amount(s[0]), GoodsBuffer: amount(s[1]), SpaceBuffer: amount(s[2])}
}

// buffers are worth trying where they cover some share of the visits.
func (t *tuner) buffers(quantity func(Visit) float64) []int {
	var amounts []float64
	for _, day := range t.survey() {
		for _, visit := range day {
			amounts = append(amounts, quantity(visit))
		}
	}
	slices.Sort(amounts)
	levels := []int{0}
	for _, share := range []float64{0.25, 0.5, 0.75, 0.9, 0.98, 1} {
		amount := min(amounts[int(share*float64(len(amounts)-1))]/t.route.Capacity, 1)
		levels = append(levels, int(math.Ceil(amount*float64(t.levels)-hair)))
	}
	return slices.Compact(levels)
}

func (t *tuner) survey() [][]Visit {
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
func (t *tuner) measure(costs map[setting]float64, days [][]Visit, settings []setting) {
	missing := slices.DeleteFunc(slices.Clone(settings), func(s setting) bool { _, ok := costs[s]; return ok })
	totals := make([]float64, len(missing))
	// Once the context ends, all new settings tie and the search winds up; tune reports it.
	_ = t.each(t.ctx, len(missing), func(i int) error {
		rule, total := t.rule(missing[i]), 0.0
		for _, day := range days {
			total += rule.follow(t.route, day).cost
		}
		totals[i] = total
		return nil
	})
	for i, s := range missing {
		costs[s] = totals[i]
	}
}
