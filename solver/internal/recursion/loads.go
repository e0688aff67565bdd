package recursion

// column is the cost of arriving with each load from 0 to top, at one room.
type column struct {
	costs       []float64
	stride, top int
}

func (c column) at(load int) float64 { return c.costs[load*c.stride] }

// cheapest returns the best load and the least cost. Tied loads need not be
// neighbours, so the middle one is found by counting.
func (c column) cheapest(t ties) (load int, cost float64) {
	if t.noGoods {
		return 0, c.costs[0]
	}
	// Loads before the last clear improvement cannot be tied with the best.
	first, cost := 0, c.costs[0]
	for load, i := 0, 0; load <= c.top; load, i = load+1, i+c.stride {
		if next := c.costs[i]; next < cost {
			if next+t.tolerance < cost {
				first = load
			}
			cost = next
		}
	}
	tied := 0
	for load := first; load <= c.top; load++ {
		if c.at(load) <= cost+t.tolerance {
			tied++
		}
	}
	skip := t.take.between(0, tied-1)
	for load = first; load < c.top; load++ {
		if c.at(load) <= cost+t.tolerance {
			if skip--; skip < 0 {
				break
			}
		}
	}
	return load, cost
}

// run is consecutive loads that are worth taking on one trip: each costs no more
// than two trips, nor than any smaller load.
type run struct {
	first, last int
	// What the best load costs beyond two trips, before the run and at its end.
	before, best float64
}

// offer appends a run to a row of the one-trip table, unless it only ties with an
// earlier one that is preferred.
func (c column) offer(row []uint32, r run, margin float64, t ties) []uint32 {
	if gains := r.before-r.best > t.tolerance; !gains && len(row) > 0 && t.take != highest {
		return row
	}
	// The run ends in a tie, often of one load. Keep it up to the preferred load.
	tied := r.last
	for t.take != highest && tied > r.first && c.at(tied-1)+margin <= r.best+t.tolerance {
		tied--
	}
	row = append(row, uint32(r.first))
	if last := t.take.between(tied, r.last); last < c.top {
		row = append(row, uint32(last+1))
	}
	return row
}
