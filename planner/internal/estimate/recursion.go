package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// deviations is how far from its mean a sum of amounts is followed.
const deviations = 5

// recursion is the backward recursion of docs/model.md for one flow. A level is the
// goods on board, or the free space, and a site sets it to the top.
type recursion struct {
	*Problem
	lowest, thresholds []int
	next               window
	after, spare       []float64
}

// window is the cost of arriving with each level from low on. Below it lie levels
// that are hardly ever reached, and above it levels that suffice for the rest of the round.
type window struct {
	low   int
	costs []float64
}

func (w *window) at(level int) float64 { return w.costs[min(max(level-w.low, 0), len(w.costs)-1)] }

func (r *recursion) Price(round []int, restocks []int) (float64, []int) {
	top, laws := r.grid.levels, r.grid.laws
	r.lowest, r.thresholds = r.lowest[:0], sized(r.thresholds, len(round))
	var before, rest total
	for _, c := range round {
		r.lowest = append(r.lowest, max(top-before.reach(), 0))
		before.add(&laws[c])
	}

	r.next.costs = append(r.next.costs[:0], 0)
	for i, c := range slices.Backward(round) {
		direct, detour := r.Home[c], r.Home[c]
		if i+1 < len(round) {
			direct, detour = r.Direct.At(c, round[i+1]), r.Detour.At(c, round[i+1])
		}
		law := &laws[c]
		rest.add(law)
		high := min(rest.reach(), top)
		low := min(r.lowest[i], high)
		r.thresholds[i] = r.decide(low-law.high(), high-law.low, direct, detour, r.RoundTrip[c])

		arriving := sized(r.spare, high-low+1)
		clear(arriving)
		for k, chance := range law.chances {
			floats.AddScaled(arriving, chance, r.after[len(law.chances)-1-k:][:len(arriving)])
		}
		r.spare, r.next = r.next.costs, window{low, arriving}
	}
	return r.Start[round[0]] + r.next.at(top), r.usualRestocks(round, restocks)
}

// decide sets the cost of leaving a customer with each level from low to high, where
// a level below 0 is a shortfall. It returns the least level that goes straight on.
func (r *recursion) decide(low, high int, direct, detour, roundTrip float64) (threshold int) {
	top, next := r.grid.levels, &r.next
	restock := detour + next.at(top)
	r.after = sized(r.after, high-low+1)
	for level := low; level <= high; level++ {
		left, trips := level, 0.0
		for ; left < 0; left += top {
			trips += roundTrip
		}
		onward := direct + next.at(left)
		if onward > restock {
			if onward = restock; level >= 0 {
				threshold = level + 1
			}
		}
		r.after[level-low] = trips + onward
	}
	if !r.grid.exact && low <= 0 && high >= 0 {
		// Half of what a coarse grid puts at 0 was in truth just short.
		r.after[-low] = (r.after[-low] + roundTrip + min(direct+next.at(top), restock)) / 2
	}
	return threshold
}

// usualRestocks drives the day on which every customer asks for its mean.
func (r *recursion) usualRestocks(round []int, restocks []int) []int {
	top := float64(r.grid.levels)
	level := top
	for i, c := range round[:len(round)-1] {
		if level -= r.grid.laws[c].mean; level < float64(r.thresholds[i])-0.5 {
			restocks, level = append(restocks, i), top+math.Mod(min(level, 0), top)
		}
	}
	return restocks
}

// total follows a sum of amounts.
type total struct {
	mean, variance float64
	// most is the largest that the sum can be, and longest the largest that one amount can be above its mean.
	most    int
	longest float64
}

func (t *total) add(l *law) {
	t.mean, t.variance, t.most = t.mean+l.mean, t.variance+l.variance, t.most+l.high()
	t.longest = max(t.longest, float64(l.high())-l.mean)
}

// reach is a level that the sum hardly ever exceeds. The one more keeps it clear of a coarse grid's 0.
func (t *total) reach() int {
	return 1 + min(t.most, int(t.mean+max(deviations*math.Sqrt(t.variance), t.longest)))
}

// sized reuses a buffer, with whatever it holds.
func sized[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }
