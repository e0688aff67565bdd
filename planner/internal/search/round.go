package search

import "slices"

// round is one vehicle's path, and what it was last priced at.
type round struct {
	// path runs from depot to depot, and legs[i] is the cost from path[i] to the next.
	path []int
	legs []float64
	// restocks says that the path has a site.
	restocks bool

	deliveries, pickups float64
	cost, duration      float64
}

func (r *round) copyFrom(other *round) {
	path, legs := append(r.path[:0], other.path...), append(r.legs[:0], other.legs...)
	*r = *other
	r.path, r.legs = path, legs
}

func (r *round) empty() bool { return len(r.path) == 2 }

// customers appends a round's customers to a buffer.
func (p *Problem) customers(buffer []int, r *round) []int {
	for _, node := range r.path {
		if node < p.depot {
			buffer = append(buffer, node)
		}
	}
	return buffer
}

// lay makes a round's path of its customers, with a site after each of some positions.
func (p *Problem) lay(r *round, customers, restocks []int) {
	r.path = append(r.path[:0], p.depot)
	for i, c := range customers {
		if r.path = append(r.path, c); len(restocks) > 0 && restocks[0] == i {
			r.path, restocks = append(r.path, p.site), restocks[1:]
		}
	}
	r.path = append(r.path, p.depot)
	p.measure(r)
}

// measure drops the sites that no longer lie between two customers, and adds up the rest anew.
func (p *Problem) measure(r *round) {
	kept := r.path[:1]
	r.legs, r.restocks, r.deliveries, r.pickups = r.legs[:0], false, 0, 0
	for i := 1; i < len(r.path); i++ {
		node, last := r.path[i], kept[len(kept)-1]
		if node < p.depot {
			r.deliveries, r.pickups = r.deliveries+p.Deliveries[node], r.pickups+p.Pickups[node]
		} else if node == p.site && (last >= p.depot || r.path[i+1] >= p.depot) {
			continue
		}
		kept, r.legs, r.restocks = append(kept, node), append(r.legs, p.from.At(last, node)), r.restocks || node == p.site
	}
	r.path = kept
}

// insert puts a node into a path after a position.
func (p *Problem) insert(r *round, after, node int) {
	r.legs[after] = p.to.At(node, r.path[after])
	r.legs = slices.Insert(r.legs, after+1, p.from.At(node, r.path[after+1]))
	r.path = slices.Insert(r.path, after+1, node)
	if r.restocks = r.restocks || node == p.site; node < p.depot {
		r.deliveries, r.pickups = r.deliveries+p.Deliveries[node], r.pickups+p.Pickups[node]
	}
}

func (p *Problem) excess(r *round) float64 {
	if r.empty() {
		return 0
	}
	return p.Overload(r.deliveries, r.pickups) + p.overtime(r.duration)
}
