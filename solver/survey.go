package solver

import (
	"math"
	"slices"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
)

// typicalSpread is the lower quartile of how much the customers' demands vary, among
// those that do. A mean would let one erratic customer coarsen the grid for all.
func typicalSpread(route *model.Route) float64 {
	var spreads []float64
	for i := range route.Stops {
		if spread := route.Stops[i].Spread(); spread > 0 {
			spreads = append(spreads, spread)
		}
	}
	if len(spreads) == 0 {
		return 0
	}
	slices.Sort(spreads)
	return spreads[len(spreads)/4]
}

// A route is lumpy if more than a few of its customers are likely to ask for one exact amount.
const likely, few = 0.15, 0.15

// amounts is what a route's laws ask of a grid.
type amounts struct {
	continuous    bool // some law has a density
	rough, smooth bool // some law is rough, and some other law is not
	listed, lumpy bool // some law has atoms; too many have a likely one
	whole         bool // the capacity and all atoms are whole numbers
	lattice       int  // the fewest levels that hold all atoms; 0 if too many
}

func surveyAmounts(route *model.Route, maxLevels int) amounts {
	a := amounts{whole: route.Capacity == math.Trunc(route.Capacity), lattice: 1}
	lumps := 0.0
	for i := range route.Stops {
		if lump := max(route.Stops[i].Delivery.Lump, route.Stops[i].Pickup.Lump); lump > 0 {
			if a.listed = true; lump > likely {
				lumps++
			}
		}
		for _, law := range [...]*demand.Law{route.Stops[i].Delivery, route.Stops[i].Pickup} {
			a.continuous = a.continuous || law.Continuous()
			a.rough, a.smooth = a.rough || law.Rough, a.smooth || !law.Rough && law.High > 0
			for unit := range law.Units() {
				a.whole = a.whole && unit == math.Trunc(unit)
				a.lattice = refine(demand.Grid{Capacity: route.Capacity, Levels: a.lattice}, unit, maxLevels)
			}
		}
	}
	a.lumpy = lumps > few*float64(len(route.Stops))
	return a
}

// refine returns the least multiple of a grid's levels that holds an amount, or 0.
func refine(grid demand.Grid, amount float64, maxLevels int) int {
	for lattice := grid.Levels; lattice > 0 && grid.Levels <= maxLevels; grid.Levels += lattice {
		if grid.Holds(amount) {
			return grid.Levels
		}
	}
	return 0
}
