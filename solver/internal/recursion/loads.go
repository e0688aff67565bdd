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
	cost = c.at(0)
	for load := range c.top + 1 {
		if c.at(load) < cost {
			cost = c.at(load)
		}
	}
	tied := 0
	for load := range c.top + 1 {
		if c.at(load) <= cost+t.tolerance {
			tied++
		}
	}
	for skip := t.take.between(0, tied-1); load < c.top; load++ {
		if c.at(load) <= cost+t.tolerance {
			if skip--; skip < 0 {
				break
			}
		}
	}
	return load, cost
}

// oneTrip finds the loads worth taking on one trip: those that cost no more than
// two trips, nor than any smaller load. It appends them to row as breakpoints.
//
// It also sets saving[limit], never above zero, to what the best choice among the
// loads up to that limit costs beyond two trips.
func (c column) oneTrip(row []uint32, saving []float64, margin float64, t ties) []uint32 {
	saving = saving[:c.top+1]
	best := 0.0
	for load := 0; ; {
		for ; load < len(saving) && !(c.at(load)+margin <= best+t.tolerance); load++ {
			saving[load] = best
		}
		if load == len(saving) {
			return row
		}
		first, before := load, best
		for ; load < len(saving); load++ {
			cost := c.at(load) + margin
			if !(cost <= best+t.tolerance) {
				break
			}
			if cost < best {
				best = cost
			}
			saving[load] = best
		}
		if gains := before-best > t.tolerance; !gains && len(row) > 0 && t.take != highest {
			continue
		}

		// The run ends in a tie, often of one load. Keep it up to the preferred load.
		last := load - 1
		tied := last
		for tied > first && c.at(tied-1)+margin <= best+t.tolerance {
			tied--
		}
		row = append(row, uint32(first))
		if last = t.take.between(tied, last); last < c.top {
			row = append(row, uint32(last+1))
		}
	}
}

// proceed decides a run of served states, whose places in their row begin at first.
// It sets their costs, less two trips, and appends a breakpoint wherever the choice
// changes. Going straight on wins a tie: no detour for no gain.
func proceed(row []uint32, first int, after, arriving []float64, p prices, tolerance float64) []uint32 {
	after = after[:len(arriving)]
	inside := len(row)%2 == 1
	for i, cost := range arriving {
		extra := cost + p.margin
		if (extra <= tolerance) != inside {
			row, inside = append(row, uint32(first+i)), !inside
		}
		if extra < 0 {
			after[i] = extra - p.roundTrip
		} else {
			after[i] = -p.roundTrip
		}
	}
	return row
}
