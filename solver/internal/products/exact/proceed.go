package exact

import (
	"math/bits"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/products"
)

// proceeding builds the diagram of the states from which to go straight on. It takes
// the states in order, a run of equal choices at a time.
type proceeding struct {
	*solver
	// leaf is the choice of the current run, and change the first state after it.
	leaf   uint32
	change int
}

// proceedDiagram has goods and free space as its inputs, and leaves out the loads that do not fit.
func (s *solver) proceedDiagram() uint32 {
	p := proceeding{solver: s}
	if p.runHolds(0, s.states) {
		return p.leaf
	}
	return p.from(0, 0, 0, 0, s.states)
}

// from covers the states from first on, of which there are count, and whose choices differ.
// They share the compartments before h and the products before k, whose goods in h are loaded.
func (p *proceeding) from(h, k, loaded, first, count int) uint32 {
	c := &p.holds[h]
	if k == c.End && !c.Collects {
		return p.from(h+1, k, 0, first, count)
	}
	input, stride := k, count/(c.n+1)
	if k == c.End {
		input, first = len(p.Route.Products)+h, first+loaded*stride
	}
	node := p.diagram.Begin(input)
	for level, top := 0, c.n-loaded; level <= top; level++ {
		switch at := first + level*stride; {
		case p.runHolds(at, stride):
			p.diagram.Add(node, level, p.leaf)
			if stride == 1 {
				level = p.change - first - 1
			}
		case k == c.End:
			p.diagram.Add(node, level, p.from(h+1, k, 0, at, stride))
		default:
			p.diagram.Add(node, level, p.from(h, k+1, loaded+level, at, stride))
		}
	}
	return p.diagram.End(node)
}

// runHolds moves on to a state's run, and reports whether that has so many states from there.
func (p *proceeding) runHolds(state, count int) bool {
	if state >= p.change {
		p.findRun(uint(state))
	}
	return state+count <= p.change
}

func (p *proceeding) findRun(state uint) {
	row, shift := state/kernel.Cols, state%kernel.Cols
	proceeds := p.proceeds[row].Free >> shift & 1
	differs := (p.proceeds[row].Free ^ -proceeds) >> shift << shift
	for differs == 0 && int(row)+1 < len(p.proceeds) {
		row++
		differs = p.proceeds[row].Free ^ -proceeds
	}
	p.leaf, p.change = products.Leaf(int(proceeds)), int(row)*kernel.Cols+bits.TrailingZeros16(differs)
}
