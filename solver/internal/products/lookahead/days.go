package lookahead

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/products"
)

const (
	sampleSize = 128
	// statesPerDay is the most served states that one sampled day gives at a stop.
	statesPerDay = 4
)

// sampledDays show which states a vehicle is likely to be in, so that a rule can be
// fitted where it matters. They are the same in every solve of a route.
type sampledDays struct {
	// used has, for each day and stop, what all earlier stops took from each axis.
	used [][]int32
	// usual is the state that the days leave a site in.
	usual         []int
	served, short []int
}

func sampleDays(s *solver, visits []products.Visit) sampledDays {
	d := sampledDays{used: make([][]int32, sampleSize), usual: make([]int, len(s.axes))}
	for day := range d.used {
		d.used[day] = make([]int32, (len(visits)+1)*len(s.axes))
	}
	random := rand.New(rand.NewPCG(1, 2))
	amounts := make([]int32, sampleSize)
	add := func(j, axis int, sign int32) {
		for day, amount := range amounts {
			d.used[day][(j+1)*len(s.axes)+axis] += sign * amount
		}
	}
	for j, visit := range visits {
		for _, day := range d.used {
			copy(day[(j+1)*len(s.axes):], day[j*len(s.axes):][:len(s.axes)])
		}
		for h, c := range s.holds {
			for k := c.first; k < c.goodsEnd; k++ {
				drawEvenly(amounts, s.axes[k].uses[j], random)
				add(j, k, 1)
				if c.collects() {
					add(j, c.goodsEnd, -1)
				}
			}
			if c.collects() {
				drawEvenly(amounts, visit.Pickups[h], random)
				add(j, c.goodsEnd, 1)
			}
		}
	}

	// The load for the whole route has the proportions of the load for any long stretch.
	d.usual, _ = s.guess(0, len(visits))
	return d
}

// drawEvenly draws a law's evenly spaced quantiles, in random order.
func drawEvenly(amounts []int32, law products.Law, random *rand.Rand) {
	masses, i, below := law.Masses(), 0, 0.0
	for day := range amounts {
		for p := (float64(day) + random.Float64()) / float64(len(amounts)); i+1 < len(masses) && below+masses[i] < p; i++ {
			below += masses[i]
		}
		amounts[day] = int32(law.Low + i)
	}
	if len(masses) > 1 {
		random.Shuffle(len(amounts), func(a, b int) { amounts[a], amounts[b] = amounts[b], amounts[a] })
	}
}

// after returns states after the visit to stop j, one after another, of vehicles that
// left a site at various earlier stops: those still served, and those first short here.
func (d *sampledDays) after(s *solver, j int) (served, short []int) {
	size := len(s.axes)
	state := make([]int, size)
	fits := func(day []int32, from, end int) bool {
		ok := true
		for k := range state {
			state[k] = min(d.usual[k]-int(day[end*size+k]-day[from*size+k]), s.axes[k].n)
			ok = ok && state[k] >= 0
		}
		return ok
	}
	d.served, d.short = d.served[:0], d.short[:0]
	for number, day := range d.used {
		// The earliest stop from which the load lasts, found by halving.
		first, latest := 0, j+1
		for first < latest {
			if middle := (first + latest) / 2; fits(day, middle, j+1) {
				latest = middle
			} else {
				first = middle + 1
			}
		}
		stride := 1 + (j-first)/(2*statesPerDay)
		for i := range statesPerDay {
			if from := first + i*stride + number%stride; from <= j && fits(day, from, j+1) {
				d.served = append(d.served, state...)
			}
		}
		for from := first - 1; from >= max(first-statesPerDay, 0) && fits(day, from, j); from-- {
			if !fits(day, from, j+1) {
				d.short = append(d.short, state...)
			}
		}
	}
	return d.served, d.short
}

// shortCost is the mean cost from being short at a stop to the end of the day.
func (s *solver) shortCost(stop *model.Stop, restock float64, fresh, states []int) float64 {
	if len(states) == 0 {
		return stop.RoundTrip + min(stop.Direct+s.ahead.cost(fresh), restock)
	}
	total, loaded, weights := 0.0, make([]int, len(fresh)), make([]float64, len(fresh))
	for k, level := range fresh {
		weights[k] = float64(level)
	}
	for state := range slices.Chunk(states, len(fresh)) {
		trips := 1
		for _, c := range s.holds {
			owed, left := c.shortfall(state)
			trips = max(trips, (max(owed, left)+c.n-1)/c.n)
		}
		for _, c := range s.holds {
			owed, left := c.shortfall(state)
			owed, left = max(owed-(trips-1)*c.n, 0), max(left-(trips-1)*c.n, 0)
			wanted := 0
			for _, level := range fresh[c.first:c.goodsEnd] {
				wanted += level
			}
			goods := min(c.n-max(owed, left), int(math.Round(float64(wanted*(c.n-left))/float64(c.n))))
			share(loaded[c.first:c.goodsEnd], weights[c.first:c.goodsEnd], goods)
			if c.collects() {
				loaded[c.goodsEnd] = c.n - left - goods
			}
		}
		total += float64(trips)*stop.RoundTrip + min(stop.Direct+s.ahead.cost(loaded), restock)
	}
	return total / float64(len(states)/len(fresh))
}

// shortfall reads a state in which goods were counted as freeing space even if they were not there.
func (c hold) shortfall(state []int) (owed, left int) {
	for _, level := range state[c.first:c.goodsEnd] {
		owed += max(-level, 0)
	}
	if c.collects() {
		left = max(owed-state[c.goodsEnd], 0)
	}
	return owed, left
}
