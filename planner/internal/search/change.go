package search

import "slices"

const (
	// A ruin takes out about meanRemoved customers, in strings of at most longestString.
	meanRemoved   = 10
	longestString = 10
	// The share of tries that turn part of a round around, or swap two rounds' tails, instead.
	rewireShare = 0.3
)

// change alters the plan at random. It reports false if there is nothing to judge.
func (w *Walker) change() bool {
	if w.random.Float64() < rewireShare {
		return w.rewire()
	}
	w.ruin()
	return w.recreate()
}

// ruin takes out strings around a random customer and its neighbours.
func (w *Walker) ruin() {
	w.removed = w.removed[:0]
	wanted := 1 + w.random.IntN(min(2*meanRemoved, w.Customers()))
	for _, c := range w.neighbours[w.random.IntN(w.Customers())] {
		if v := w.vehicleOf[c]; v >= 0 {
			w.removeString(w.touch(v), c, 1+w.random.IntN(min(longestString, wanted-len(w.removed))))
		}
		if len(w.removed) >= wanted {
			break
		}
	}
}

// removeString takes out up to length customers in a row, c among them.
func (w *Walker) removeString(r *round, c, length int) {
	first := max(slices.Index(r.path, c)-w.random.IntN(length), 1)
	end := min(first+length, len(r.path)-1)
	for _, node := range r.path[first:end] {
		if node != w.site {
			w.removed, w.vehicleOf[node] = append(w.removed, node), -1
		}
	}
	w.cut(r, first, end)
}

// rewire makes the moves that are too long for a ruin. It joins a customer to one of
// its neighbours or to the depot, and joins up the loose ends.
func (w *Walker) rewire() bool {
	a := w.random.IntN(w.Customers())
	near := w.neighbours[a]
	b := near[w.random.IntN(min(len(near), 12))]
	va, vb := w.vehicleOf[a], w.vehicleOf[b]
	ra, rb := w.touch(va), w.touch(vb)
	i, j, end := slices.Index(ra.path, a), slices.Index(rb.path, b), len(ra.path)-1
	switch pick := w.random.IntN(4); {
	case a == b && pick < 2:
		slices.Reverse(ra.path)
	case a == b && pick == 2:
		slices.Reverse(ra.path[i:end])
	case a == b:
		slices.Reverse(ra.path[1 : i+1])
	case va == vb && pick < 2:
		slices.Reverse(ra.path[min(i, j)+1 : max(i, j)+1])
	case va == vb:
		slices.Reverse(ra.path[min(i, j):max(i, j)])
	default:
		if pick < 2 {
			slices.Reverse(rb.path)
			j = len(rb.path) - 1 - j
		}
		w.buffer = append(w.buffer[:0], ra.path[i+1:]...)
		ra.path = append(ra.path[:i+1], rb.path[j:]...)
		rb.path = append(rb.path[:j], w.buffer...)
		if pick == 0 {
			slices.Reverse(rb.path)
		}
	}
	for _, v := range w.touched {
		w.measure(&w.rounds[v])
		w.claim(v)
	}
	return true
}
