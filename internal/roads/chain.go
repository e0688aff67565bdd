package roads

import (
	"container/heap"
	"math"
	"sync"
)

// maxKept bounds the costs that a map remembers from its searches: 32 MiB.
const maxKept = 4 << 20

// chains finds the cheapest chain of given legs, by Dijkstra's search. A leg
// that is given one way only may be driven back at the same cost.
type chains struct {
	mu     sync.Mutex
	listed []Place
	links  [][]link // by place: the legs that the matrix does not hold
	found  map[search][]float64
}

type link struct {
	other     Place
	out, back float64
}

// search is for the costs from one place to all, or to it from all.
type search struct {
	place Place
	back  bool
}

func (m *Map) chain(from, to Place) float64 {
	c := &m.estimates.chains
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.links == nil {
		c.listed, c.links = m.listed(), m.links()
	}
	// Search from the end of which there are fewer, so that the result is used again.
	s, other := search{place: from}, to
	if a, b := m.places[from], m.places[to]; b.row < 0 && (a.row >= 0 || b.customer == nil) {
		s, other = search{place: to, back: true}, from
	}
	if c.found[s] == nil {
		if c.found == nil || len(c.found)*m.Len() > maxKept {
			c.found = map[search][]float64{}
		}
		c.found[s] = m.run(s)
	}
	return c.found[s][other]
}

func (m *Map) links() [][]link {
	links := make([][]link, m.Len())
	join := func(a, b Place, out, back float64) {
		links[a], links[b] = append(links[a], link{b, out, back}), append(links[b], link{a, back, out})
	}
	for from, to := range m.customerLegs {
		if out, ok := m.given(from, to); ok {
			back, ok := m.given(to, from)
			if !ok {
				back = out
			}
			join(from, to, out, back)
		}
	}
	// A named way gives the sum of its two legs. Half of a round trip is a fair
	// guess at one, and half of a detour must do for a site that has no round trip.
	known := make([]bool, m.Len())
	for at := Place(1); int(at) <= m.Customers(); at++ {
		if via := m.Customer(at).RoundTrip; via != nil && m.Estimated(at, m.sites[via.Site]) {
			join(at, m.sites[via.Site], via.GetCost()/2, via.GetCost()/2)
			known[m.sites[via.Site]] = true
		}
	}
	for at := Place(1); int(at) <= m.Customers(); at++ {
		via, next := m.Customer(at).Detour, m.places[at].next
		if site := m.sites[via.GetSite()]; via != nil && next != nowhere && !known[site] && m.Estimated(at, site) {
			join(at, site, via.GetCost()/2, via.GetCost()/2)
			join(next, site, via.GetCost()/2, via.GetCost()/2)
		}
	}
	return links
}

func (m *Map) run(s search) []float64 {
	c := &m.estimates.chains
	costs, done := make([]float64, m.Len()), make([]bool, m.Len())
	for i := range costs {
		costs[i] = math.Inf(1)
	}
	var open frontier
	reach := func(at Place, cost float64) {
		if cost < costs[at] && !done[at] {
			costs[at] = cost
			heap.Push(&open, reached{at, cost})
		}
	}
	for reach(s.place, 0); len(open) > 0; {
		at := heap.Pop(&open).(reached).place
		if done[at] {
			continue
		}
		done[at] = true
		for _, l := range c.links[at] {
			if s.back {
				l.out = l.back
			}
			reach(l.other, costs[at]+l.out)
		}
		if m.places[at].row < 0 {
			continue
		}
		for _, other := range c.listed {
			from, to := at, other
			if s.back {
				from, to = other, at
			}
			leg, _ := m.given(from, to)
			reach(other, costs[at]+leg)
		}
	}
	return costs
}

type reached struct {
	place Place
	cost  float64
}

// frontier is a heap with the cheapest place first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(item any)     { *f = append(*f, item.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
