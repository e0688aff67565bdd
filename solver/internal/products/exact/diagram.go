package exact

import "slices"

// diagram builds decision diagrams as product_rules.proto lays them out. Equal nodes
// are stored once, within a stop and between stops, which is what keeps them small.
type diagram struct {
	nodes []uint32
	seen  seen
	// open is the nodes being built, innermost last.
	open []uint32
}

func leaf(value int) uint32 { return uint32(2 * value) }

// begin opens a node, and returns the mark that add and end take.
func (d *diagram) begin(input int) (mark int) {
	d.open = append(d.open, uint32(input), 0)
	return len(d.open) - 2
}

// add says where the levels from this one lead. The first branch also takes all lower levels.
func (d *diagram) add(mark, level int, branch uint32) {
	switch {
	case d.open[mark+1] == 0:
		d.open = append(d.open, branch)
	case d.open[len(d.open)-1] == branch:
		return
	default:
		d.open = append(d.open, uint32(level), branch)
	}
	d.open[mark+1]++
}

// end returns the branch that leads to the node, or past it if it decides nothing.
func (d *diagram) end(mark int) uint32 {
	node := d.open[mark:]
	d.open = d.open[:mark]
	if node[1] == 1 {
		return node[2]
	}
	return uint32(2*d.seen.intern(&d.nodes, node) + 1)
}

// seen finds runs of numbers in a list by their hash.
type seen map[uint64]int

// intern returns the index of a run in the list, and appends it if it is new.
func (s *seen) intern(list *[]uint32, run []uint32) int {
	hash := uint64(len(run))
	for _, number := range run {
		hash = (hash ^ uint64(number)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	if at, ok := (*s)[hash]; ok && at+len(run) <= len(*list) && slices.Equal((*list)[at:at+len(run)], run) {
		return at
	}
	if *s == nil {
		*s = make(seen)
	}
	(*s)[hash] = len(*list)
	*list = append(*list, run...)
	return len(*list) - len(run)
}

// loadList is the loads that one trip may take.
type loadList struct {
	levels []uint32
	seen   seen
}

// number counts from 1.
func (l *loadList) number(load []uint32) int { return l.seen.intern(&l.levels, load)/len(load) + 1 }
