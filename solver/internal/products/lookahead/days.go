package lookahead

import (
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/restockd/restock/solver/internal/products"
)

const (
	sampleSize = 128
	// statesPerDay is the most states that one sampled day gives at a stop.
	statesPerDay = 5
)

// sampledDays show which states a vehicle is likely to be in, so that a rule can be
// fitted where it matters. They are the same in every solve of a route.
type sampledDays struct {
	// used has, for each day and stop, what all earlier stops took from each axis.
	used [][]int32
	// fresh has the state in which each stop is reached from a site, as far as that is known.
	fresh         [][]int
	served, short []int
}

func sampleDays(s *solver, visits []products.Visit) sampledDays {
	d := sampledDays{used: make([][]int32, sampleSize)}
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
	usual, _ := s.guess(0, len(visits), s.noBounds())
	d.fresh = slices.Repeat([][]int{usual}, len(visits))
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
	// reach sets the state, and reports whether it is served and whether its draining axes are.
	reach := func(day []int32, from, end int) (served, lasts bool) {
		served, lasts = true, true
		for k, a := range s.axes {
			if state[k] = min(d.fresh[from][k]-int(day[end*size+k]-day[from*size+k]), a.n); state[k] < 0 {
				served, lasts = false, lasts && a.refills
			}
		}
		return served, lasts
	}
	d.served, d.short = d.served[:0], d.short[:0]
	for number, day := range d.used {
		// Rules decide the states that are nearly out, so the earliest starts matter most.
		first := sort.Search(j, func(from int) bool { _, lasts := reach(day, from, j); return lasts })
		starts := statesPerDay
		if s.choosesLoads() {
			starts *= 2
		}
		stride := 1 + (j-first)/(2*starts)
		for i := range starts {
			from := first + i*stride
			if i > 0 {
				from -= number % stride
			}
			if from > j {
				break
			}
			if before, _ := reach(day, from, j); !before {
				continue
			}
			if served, _ := reach(day, from, j+1); served {
				d.served = append(d.served, state...)
			} else {
				d.short = append(d.short, state...)
			}
		}
	}
	return d.served, d.short
}
