package search

import "slices"

// round is one vehicle's path, and what it was last priced at.
type round struct {
	// path runs from depot to depot, and legs[i] is the cost from path[i] to the next.
	path []int
	legs []float64
	// sites counts the sites on the path.
	sites int

	deliveries, pickups float64
	cost, duration      float64
}

func (r *round) copyFrom(other *round) {
	path, legs := r.path[:0], r.legs[:0]
	*r = *other
	r.path, r.legs = path, legs
	r.path, r.legs = append(r.path, other.path...), append(r.legs, other.legs...)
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
	r.legs, r.sites, r.deliveries, r.pickups = r.legs[:0], 0, 0, 0
	for i := 1; i < len(r.path); i++ {
		node, last := r.path[i], kept[len(kept)-1]
		if node != p.site || last < p.depot && r.path[i+1] < p.depot {
			kept, r.legs = append(kept, node), append(r.legs, p.from.At(last, node))
			p.count(r, node, 1)
		}
	}
	r.path = kept
}

// count adds a node to a round's sums, or with a sign of -1 takes it out.
func (p *Problem) count(r *round, node, sign int) {
	if node == p.site {
		r.sites += sign
	} else if node < p.depot {
		r.deliveries, r.pickups = r.deliveries+float64(sign)*p.Deliveries[node], r.pickups+float64(sign)*p.Pickups[node]
	}
}

// insert puts a node into a path after a position.
func (p *Problem) insert(r *round, after, node int) {
	r.legs[after] = p.to.At(node, r.path[after])
	r.legs = slices.Insert(r.legs, after+1, p.from.At(node, r.path[after+1]))
	r.path = slices.Insert(r.path, after+1, node)
	p.count(r, node, 1)
}

// cut takes the nodes from first up to end out of a path, and leaves a site there if they had one.
func (p *Problem) cut(r *round, first, end int) {
	hadSite := slices.Contains(r.path[first-1:end+1], p.site)
	if r.path[first-1] == p.site {
		first--
	}
	if r.path[end] == p.site {
		end++
	}
	for _, node := range r.path[first:end] {
		p.count(r, node, -1)
	}
	r.path, r.legs = slices.Delete(r.path, first, end), slices.Delete(r.legs, first, end)
	r.legs[first-1] = p.from.At(r.path[first-1], r.path[first])
	if hadSite && r.path[first-1] < p.depot && r.path[first] < p.depot {
		p.insert(r, first-1, p.site)
	}
}

func (p *Problem) excess(r *round) float64 {
	if r.empty() {
		return 0
	}
	return p.Overload(r.deliveries, r.pickups) + p.overtime(r.duration)
}
