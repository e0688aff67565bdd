package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
)

// fewestSpreads is how many spreads a compartment is taken to hold at least, so that
// loads can be chosen finely even where one visit may fill it.
const fewestSpreads = 12

// compartmentNeeds is what the laws of one compartment ask of its grid.
type compartmentNeeds struct {
	model.Compartment
	// discrete says that no law has a density.
	discrete bool
	// lattice is the fewest levels that hold all atoms; 0 if too many.
	lattice int
	// spread is the typical spread of the product, or the pickup, that varies least; 0 if none varies.
	spread float64
}

func surveyCompartments(route *model.Route) []compartmentNeeds {
	all := make([]compartmentNeeds, len(route.Compartments))
	for h, c := range route.Compartments {
		need := compartmentNeeds{Compartment: c, discrete: true, lattice: 1}
		for k := c.First; k < c.End; k++ {
			need.include(route, func(stop *model.Stop) *demand.Law { return stop.Deliveries[k] })
		}
		need.include(route, func(stop *model.Stop) *demand.Law { return stop.Pickups[h] })
		all[h] = need
	}
	return all
}

func (n *compartmentNeeds) include(route *model.Route, lawAt func(*model.Stop) *demand.Law) {
	var spreads []float64
	for i := range route.Stops {
		law := lawAt(&route.Stops[i])
		n.discrete = n.discrete && !law.Continuous()
		for unit := range law.Units() {
			n.lattice = refine(demand.Grid{Capacity: n.Capacity, Levels: n.lattice}, unit, maxLineLevels)
		}
		if law.Spread > 0 {
			spreads = append(spreads, law.Spread)
		}
	}
	if len(spreads) > 0 {
		slices.Sort(spreads)
		typical := spreads[len(spreads)/4]
		n.spread = min(cmp.Or(n.spread, typical), typical)
	}
}

func allWhole(needs []compartmentNeeds) bool {
	return !slices.ContainsFunc(needs, func(n compartmentNeeds) bool { return !n.discrete || n.lattice == 0 })
}

// levels returns a grid with about so many steps to a spread. Since loads are read
// out to drivers, it prefers a step that is round and, for whole units, whole.
func (n compartmentNeeds) levels(stepsPerSpread float64) float64 {
	spreads := 4.0 * fewestSpreads // fixed amounts have no spread, but sharp edges
	if n.spread > 0 {
		spreads = max(n.Capacity/n.spread, fewestSpreads)
	}
	wanted := int(min(math.Ceil(spreads*stepsPerSpread), maxLineLevels))
	if n.discrete && n.lattice > 0 && n.lattice <= 2*wanted {
		return float64(n.lattice)
	}
	atoms := n.lattice
	if atoms == 0 || atoms > wanted {
		atoms = 1
	}
	first := (wanted + atoms - 1) / atoms * atoms
	for levels := first; levels <= min(first*3/2, maxLineLevels); levels += atoms {
		step := n.Capacity / float64(levels)
		digits := step / math.Pow10(int(math.Floor(math.Log10(step)))-1)
		if math.Abs(digits-math.Round(digits)) < 1e-9 && (!n.discrete || n.lattice%levels == 0) {
			return float64(levels)
		}
	}
	return float64(first)
}

// roundsDownIn says how a compartment's reports find their level: down where exact
// amounts may be asked for, since having nearly enough is then no use.
func roundsDownIn(route *model.Route, h int, grid demand.Grid) (goods, space bool) {
	exactly := func(law *demand.Law) bool {
		return !law.Continuous() && law.High > 0 && (law.Rough || grid.Step() == 1)
	}
	c := route.Compartments[h]
	for i := range route.Stops {
		stop := &route.Stops[i]
		goods = goods || slices.ContainsFunc(stop.Deliveries[c.First:c.End], exactly)
		space = space || exactly(stop.Pickups[h])
	}
	return goods, space
}
