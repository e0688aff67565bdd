package lookahead

import (
	"maps"
	"slices"

	"github.com/restockd/restock/solver/internal/products"
)

// store returns the diagram of the special loads. It asks of one compartment after
// another whether it is short, and of the first that is, by how much.
func (t trips) store(d *products.Diagrams) (branch uint32) {
	all := slices.SortedFunc(maps.Keys(t.special), shortfall.compare)
	for h, c := range slices.Backward(t.holds) {
		short := d.Begin(h)
		d.Add(short, 0, t.byBound(d, slices.DeleteFunc(slices.Clone(all), func(s shortfall) bool { return s.hold != h }), true))
		d.Add(short, c.n, branch)
		branch = d.End(short)
	}
	return branch
}

// byBound branches among one compartment's sorted shortfalls by room, or else by limit.
func (t trips) byBound(d *products.Diagrams, all []shortfall, byRoom bool) uint32 {
	if len(all) == 0 {
		return products.Leaf(0)
	}
	h, c := all[0].hold, t.holds[all[0].hold]
	input, levelOf := h, func(s shortfall) int { return s.limit }
	if byRoom {
		input, levelOf = len(t.holds)+h, func(s shortfall) int { return s.room }
	}
	node, free := d.Begin(input), 0
	for len(all) > 0 {
		level, alike := levelOf(all[0]), 1
		for alike < len(all) && levelOf(all[alike]) == level {
			alike++
		}
		if level > free {
			d.Add(node, free, products.Leaf(0))
		}
		if byRoom {
			d.Add(node, level, t.byBound(d, all[:alike], false))
		} else {
			d.Add(node, level, t.unlessOthersAreShort(d, all[0]))
		}
		all, free = all[alike:], c.n-(c.n-level-1)/c.stride()*c.stride()
		if level == c.n {
			free++
		}
	}
	d.Add(node, free, products.Leaf(0))
	return d.End(node)
}

func (t trips) unlessOthersAreShort(d *products.Diagrams, only shortfall) uint32 {
	state, c := t.special[only], t.holds[only.hold]
	levels := t.goods(state)
	if c.load(state) == only.limit {
		products.FillUp(levels[t.axes[c.first].input:][:c.goodsEnd-c.first], c.n)
	}
	branch := d.Load(levels)
	for h := only.hold + 1; h < len(t.holds); h++ {
		node := d.Begin(h)
		d.Add(node, 0, products.Leaf(0))
		d.Add(node, t.holds[h].n, branch)
		branch = d.End(node)
	}
	return branch
}
