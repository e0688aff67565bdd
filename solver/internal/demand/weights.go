package demand

import "slices"

// Margin is how many zeros lie beyond each end of a Weights' slices, so that a
// vector loop may overshoot.
const Margin = 128

// Weights is a law on a grid. Probability between two levels is shared between
// them so that its mean stays where it was.
//
// Cost jumps where a customer is only just served. So each level also records
// from which side its mass came: only the part from above is short there.
type Weights struct {
	// Low and High are the first and last levels with any mass.
	Low, High int
	// Total is the sum of Mass.
	Total float64
	// Mass is each level's weight, to be indexed through Index.
	Mass []float64
	// Below, Exact and Above are the parts of Mass that came from under the level,
	// lay on it and came from over it. All three are nil if Mass is all exact.
	Below, Exact, Above []float64
	// PositiveAtoms reports whether a level other than 0 has exact mass.
	PositiveAtoms bool

	storage []float64
}

// Index is the place of a level in the slices. It is valid within Margin of Low and High.
func (w *Weights) Index(level int) int { return level - w.Low + Margin }

// Diffuse reports whether any probability lay between levels.
func (w *Weights) Diffuse() bool { return w.Above != nil }

// set makes w the weights of the cells, reusing its storage.
func (w *Weights) set(cells []cell, grid Grid) {
	low, high, diffuse := 0, 0, false
	if len(cells) > 0 {
		low = cells[0].level
	}
	for _, c := range cells {
		low, high = min(low, c.level), max(high, c.level)
		if c.lift > 0 {
			high, diffuse = max(high, c.level+1), true
		}
	}
	w.reset(low, high, diffuse)

	for _, c := range cells {
		i := w.Index(c.level)
		w.Total += c.mass
		if c.lift == 0 {
			w.Mass[i] += c.mass
			w.PositiveAtoms = w.PositiveAtoms || c.level > 0
			if diffuse {
				w.Exact[i] += c.mass
			}
			continue
		}
		up := c.mass * c.lift
		w.Mass[i], w.Above[i] = w.Mass[i]+(c.mass-up), w.Above[i]+(c.mass-up)
		w.Mass[i+1], w.Below[i+1] = w.Mass[i+1]+up, w.Below[i+1]+up
	}
	if grid.Coarse && diffuse {
		w.sharpen(cells)
	}
}

// sharpen takes back the variance that sharing added: each level draws a little mass
// from both its neighbours, as far as they have it. The mean stays, and so does the
// chance of more than each level, which Above makes good.
func (w *Weights) sharpen(cells []cell) {
	draws := w.storage[4*len(w.Mass):]
	for _, c := range cells {
		if c.lift > 0 {
			// The first and the last level have only one neighbour.
			draws[w.Index(max(c.level, w.Low+1))] += c.mass * c.blur / 4
			draws[w.Index(min(c.level+1, w.High-1))] += c.mass * c.blur / 4
		}
	}
	first, last := w.Index(w.Low), w.Index(w.High)
	for i := first; i <= last; i++ {
		draws[i] = min(draws[i], w.shared(i-1)/2, w.shared(i+1)/2)
	}
	draws[first-1], draws[last+1] = 0, 0
	for i := first; i <= last; i++ {
		up, down := draws[i+1]-draws[i], draws[i-1]-draws[i]
		w.Mass[i], w.Above[i], w.Below[i] = w.Mass[i]-up-down, w.Above[i]-up, w.Below[i]-down
	}
}

func (w *Weights) shared(i int) float64 { return w.Below[i] + w.Above[i] }

func (w *Weights) reset(low, high int, diffuse bool) {
	size, parts := high-low+1+2*Margin, 1
	if diffuse {
		parts = 5 // the last is for sharpen
	}
	s := slices.Grow(w.storage[:0], parts*size)[:parts*size]
	clear(s)
	*w = Weights{Low: low, High: high, Mass: s[:size], storage: s}
	if diffuse {
		w.Below, w.Exact, w.Above = s[size:2*size], s[2*size:3*size], s[3*size:4*size]
	}
}

// Atoms returns the mass that lay exactly on each level, indexed like Mass.
func (w *Weights) Atoms() []float64 {
	if w.Diffuse() {
		return w.Exact
	}
	return w.Mass
}
