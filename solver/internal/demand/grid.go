package demand

import "math"

// snap is how near, as a fraction of the capacity, an amount must be to a level to
// count as on it. It forgives the rounding of decimals such as 0.1.
const snap = 1e-10

// Grid divides the capacity into equal steps. Level i is the amount i·Capacity/Levels.
type Grid struct {
	Capacity float64
	Levels   int
	// Density asks for the paper's quadrature of continuous laws.
	Density bool
	// Coarse says that a step is not small beside the laws' spread. Placing a law then
	// takes back the variance that the grid adds, and keeps less of its tails.
	Coarse bool
}

// Step is the amount between two levels.
func (g Grid) Step() float64 { return g.Amount(1) }

// Amount is the quantity at a level.
func (g Grid) Amount(level int) float64 { return float64(level) * g.Capacity / float64(g.Levels) }

// Holds reports whether an amount lies on a level.
func (g Grid) Holds(amount float64) bool { return g.cell(amount, 0).lift == 0 }

// Reach is the first level at or above an amount.
func (g Grid) Reach(amount float64) int {
	c := g.cell(amount, 0)
	if c.lift > 0 {
		return c.level + 1
	}
	return c.level
}

// cell is probability that lies exactly on a level, with lift 0, or else between
// that level and the next, with its mean lifted that fraction of a step.
type cell struct {
	level      int
	mass, lift float64
	// blur is the variance, in squared steps, that sharing it between the two levels adds.
	blur float64
}

func (g Grid) cell(amount, mass float64) cell {
	levels := float64(g.Levels)
	position := amount * levels / g.Capacity
	if nearest := math.Round(position); math.Abs(position-nearest) <= snap*levels {
		return cell{level: int(nearest), mass: mass}
	}
	floor := math.Floor(position)
	lift := position - floor
	return cell{level: int(floor), mass: mass, lift: lift, blur: lift * (1 - lift)}
}

// appendMerged keeps a list at two cells a level, however many atoms it is given.
func appendMerged(cells []cell, c cell) []cell {
	if len(cells) == 0 {
		return append(cells, c)
	}
	last := &cells[len(cells)-1]
	if last.level != c.level || (last.lift == 0) != (c.lift == 0) {
		return append(cells, c)
	}
	if mass := last.mass + c.mass; mass > 0 {
		last.blur = (last.mass*last.blur + c.mass*c.blur) / mass
		last.mass, last.lift = mass, (last.mass*last.lift+c.mass*c.lift)/mass
	}
	return cells
}
