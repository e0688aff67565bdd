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

// Reset empties the diagrams, and keeps their memory.
func (d *Diagrams) Reset() {
	d.Nodes, d.Loads, d.open = d.Nodes[:0], d.Loads[:0], d.open[:0]
	d.seenNodes.reset()
	d.seenLoads.reset()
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
