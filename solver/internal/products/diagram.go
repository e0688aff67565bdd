package products

import "slices"

// Diagrams builds decision diagrams as product_rules.proto lays them out. Equal nodes
// are stored once, within a stop and between stops, which is what keeps them small.
type Diagrams struct {
	// Nodes and Loads are the lists of those names in ProductRules.
	Nodes, Loads         []uint32
	seenNodes, seenLoads seen
	// open is the nodes being built, innermost last.
	open []uint32
}

// Leaf is the branch that ends a walk with a value.
func Leaf(value int) uint32 { return uint32(2 * value) }

// Begin opens a node, and returns the mark that Add and End take.
func (d *Diagrams) Begin(input int) (mark int) {
	d.open = append(d.open, uint32(input), 0)
	return len(d.open) - 2
}

// Add says where the levels from this one lead. The first branch also takes all lower levels.
func (d *Diagrams) Add(mark, level int, branch uint32) {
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

// End returns the branch that leads to the node, or past it if it decides nothing.
func (d *Diagrams) End(mark int) uint32 {
	node := d.open[mark:]
	d.open = d.open[:mark]
	if node[1] == 1 {
		return node[2]
	}
	return uint32(2*d.seenNodes.intern(&d.Nodes, node) + 1)
}

// Load returns the branch that ends a walk with one trip and these levels.
func (d *Diagrams) Load(levels []uint32) uint32 {
	return Leaf(d.seenLoads.intern(&d.Loads, levels)/len(levels) + 1)
}

// FillUp changes the levels of a compartment's products, which meet the limit on a
// trip, so that the last one loaded is n. A look-up cuts that to what fits, so that one
// load serves many limits, and those between levels.
func FillUp(levels []uint32, n int) {
	for k, level := range slices.Backward(levels) {
		if level > 0 {
			levels[k] = uint32(n)
			return
		}
	}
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
