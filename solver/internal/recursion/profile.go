package recursion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/kernel"
)

// block is how many results of a one-dimensional convolution one tile holds.
const block = kernel.Rows * kernel.Cols

// profile is the cost after a visit along one quantity, from a shortfall of reach
// up to a surplus of n.
type profile struct {
	n, reach int
	costs    []float64
	// jumps[m] is what it adds to be short by a hair more than m full vehicles.
	jumps []float64
}

func (p *profile) reset(n, reach int) {
	p.n, p.reach = n, reach
	p.costs = zeroed(p.costs, reach+roundUp(n+1, block))
	p.jumps = zeroed(p.jumps, vehicles(reach, n))
}

// served returns the costs from 0 to n.
func (p *profile) served() []float64 { return p.costs[p.reach:][:p.n+1] }

// near returns the costs of the shortfalls up to one vehicle, the deepest first.
func (p *profile) near() []float64 { return p.costs[p.reach-min(p.reach, p.n) : p.reach] }

// setShort fills in the shortfalls from a level on, and all the jumps. The first jump
// is taken from the served cost at 0, so set that first.
func (p *profile) setShort(from int, cost func(shortfall) float64) {
	for level := from; level <= p.reach; level++ {
		p.costs[p.reach-level] = cost(exactly(level))
	}
	for m := range p.jumps {
		p.jumps[m] = cost(justOver(m*p.n)) - p.costs[p.reach-m*p.n]
	}
}

// expect sets out[i] to the mean cost of arriving with i, for each i up to n.
func (p *profile) expect(out []float64, w *demand.Weights) {
	for first := 0; first <= p.n; first += block {
		p.expectBlock(out, first, w)
	}
}

// expectBlock does one block of expect. Row i of the tile holds the results from
// first + i·Cols on, so down the tile the weights advance by Cols.
func (p *profile) expectBlock(out []float64, first int, w *demand.Weights) {
	tile := (*kernel.Tile)(out[first:])
	*tile = kernel.Tile{}
	from, to := first-w.High, min(first+block-kernel.Cols-w.Low, p.n)
	kernel.MulAdd(tile,
		kernel.Left{Data: w.Mass, Start: w.Index(first - from), Down: kernel.Cols, Next: -1},
		kernel.Right{Data: p.costs, Start: p.reach + from, Next: 1},
		to-from+1)
	if w.Diffuse() {
		p.addJumps(tile[:], first, w, w.Above)
	}
}

// expectAtoms is expect for a law with few levels, far apart, such as a table of kilograms.
func (p *profile) expectAtoms(out []float64, w *demand.Weights) {
	clear(out)
	for level := w.Low; level <= w.High; level++ {
		if mass := w.Mass[w.Index(level)]; mass != 0 {
			floats.AddScaled(out[:p.n+1], mass, p.costs[p.reach-level:][:p.n+1])
		}
	}
}

// addJumps adds, to the results from first on, each jump times the part of w that falls over it.
func (p *profile) addJumps(out []float64, first int, w *demand.Weights, part []float64) {
	for m, jump := range p.jumps {
		offset := first + m*p.n
		for level := max(w.Low, offset); level <= min(w.High, offset+len(out)-1); level++ {
			out[level-offset] += part[w.Index(level)] * jump
		}
	}
}

// shortfall counts half steps, so that it can be a hair more than a level.
type shortfall int

func exactly(level int) shortfall  { return shortfall(2 * level) }
func justOver(level int) shortfall { return shortfall(2*level + 1) }

// extraTrips counts the full round trips after which the rest fits one vehicle.
func (s shortfall) extraTrips(n int) int {
	if int(s) <= 2*n {
		return 0
	}
	return (int(s) - 1) / (2 * n)
}

// after is the level that remains after some full round trips.
func (s shortfall) after(trips, n int) int { return max(int(s)/2-trips*n, 0) }

// vehicles counts the multiples of n, 0 among them, that a shortfall of up to reach can exceed.
func vehicles(reach, n int) int { return (reach + n - 1) / n }

// reach is the largest level that a law's weights can have. It is at least 1.
func reach(grid demand.Grid, law *demand.Law) int { return max(grid.Reach(law.High), 1) }

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// sized reuses a buffer, with whatever it holds.
func sized[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }

func zeroed[T any](buffer []T, size int) []T {
	buffer = sized(buffer, size)
	clear(buffer)
	return buffer
}

func fill[T any](buffer []T, value T) {
	for i := range buffer {
		buffer[i] = value
	}
}
