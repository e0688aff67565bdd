// Package plot draws a policy: the decision map at one customer, which is
// Figure 1 of the paper, or the thresholds along the route.
package plot

import (
	"cmp"
	"fmt"
	"math"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// maxCells along an amount from 0 up is finer than the eye needs, and keeps an SVG small.
const maxCells = 240

// Figure is a grid of states, each coloured by its action.
type Figure struct {
	title, route, note string
	// plainTitle stands in for a title that a PNG's font cannot write.
	plainTitle string
	x, y       axis
	// actions is indexed by column, then row. An impossible state has no action.
	actions [][]restockv1.Action
	// marked is the column to point at, or -1.
	marked int
	square bool
	// panels, if any, are drawn side by side instead of the figure's own grid.
	panels []*Figure
}

// axis is a line of equal cells, each centred on the value that it stands for.
type axis struct {
	label, unit string
	// plainLabel stands in for a label that a PNG's font cannot write.
	plainLabel string
	// belowZero says what a negative value means.
	belowZero   string
	first, step float64
	cells       int
	whole       bool
	mostTicks   int
}

func (a axis) value(cell int) float64 { return a.first + float64(cell)*a.step }

func (a axis) edge(cell int) float64 { return a.value(cell) - a.step/2 }

// OneDimensional reports whether a route of one product has only deliveries or only pickups.
func OneDimensional(p *policy.Policy) bool {
	return p.Outline().Layout != restockv1.Layout_LAYOUT_GOODS_AND_SPACE
}

// Map is the (z, r) plane after the first visit to the customer at a position.
func Map(p *policy.Policy, position int) *Figure {
	file := p.Outline()
	z := scaleOf(file).signed()
	r := z
	z.label, z.belowZero = "Goods left, z", "still owed"
	r.label, r.belowZero = "Free space, r", "did not fit"
	return plane(file, position, z, r, func(goods, space float64) restockv1.Action {
		// A look-up would forgive a little more than a full vehicle, as weighing error.
		if goods+space > file.Capacity+z.step/2 {
			return restockv1.Action_ACTION_UNSPECIFIED
		}
		return action(p, position, goods, space)
	})
}

func plane(file *restockv1.PolicyFile, position int, x, y axis, at func(x, y float64) restockv1.Action) *Figure {
	stop := file.Stops[position]
	f := &Figure{
		title:      "What to do after " + cmp.Or(stop.Name, "customer "+stop.Id),
		plainTitle: fmt.Sprintf("What to do after stop %d of %d", position+1, len(file.Stops)),
		route:      cmp.Or(file.Name, file.RouteId),
		x:          x, y: y, marked: -1, square: true,
	}
	f.colour(func(column, row int) restockv1.Action { return at(x.value(column), y.value(row)) })
	return f
}

// Thresholds shows, for each customer of a one-dimensional route, how much goods
// or space it takes to carry on. It points at the position marked, unless that is -1.
func Thresholds(p *policy.Policy, marked int) *Figure {
	file := p.Outline()
	label, served := "Goods left after the visit", func(position int, goods float64) restockv1.Action {
		return action(p, position, goods, file.Capacity-goods)
	}
	if file.Layout == restockv1.Layout_LAYOUT_SPACE {
		label, served = "Free space after the visit", func(position int, space float64) restockv1.Action {
			return action(p, position, 0, space)
		}
	}
	f := alongRoute(file, scaleOf(file), marked, served)
	f.y.label = label
	return f
}

func alongRoute(file *restockv1.PolicyFile, s scale, marked int, served func(position int, amount float64) restockv1.Action) *Figure {
	// Small bins in a big truck have thresholds that would vanish at full scale.
	y, highest := s.upTo(s.capacity), 0.0
	for position := range file.Stops {
		for row := 1; row < y.cells; row++ {
			if served(position, y.value(row-1)) == restockv1.Action_ACTION_RESTOCK && served(position, y.value(row)) == restockv1.Action_ACTION_PROCEED {
				highest = max(highest, y.value(row))
			}
		}
	}
	if highest > 0 {
		y = s.upTo(min(1.25*highest, s.capacity))
	}

	const title = "When to restock, along the route"
	f := &Figure{
		title: title, plainTitle: title, route: cmp.Or(file.Name, file.RouteId),
		x: axis{label: "Customer, in visiting order", first: 1, step: 1, cells: len(file.Stops), whole: true},
		y: y, marked: marked,
	}
	f.colour(func(position, row int) restockv1.Action { return served(position, y.value(row)) })
	return f
}

// scale is the grid of a vehicle, or of one compartment.
type scale struct {
	unit     string
	capacity float64
	levels   uint32
	// exact says that reports are rounded down, as they are for whole units.
	exact bool
}

func scaleOf(file *restockv1.PolicyFile) scale {
	return scale{file.Unit, file.Capacity, file.Levels, file.RoundGoodsDown || file.RoundSpaceDown}
}

// upTo runs from 0 to top, with a cell for each unit where units are whole and few.
func (s scale) upTo(top float64) axis {
	level := s.capacity / float64(s.levels)
	if levels := int(math.Round(top / level)); s.exact && levels <= maxCells {
		return axis{unit: s.unit, step: level, cells: levels + 1, whole: level == math.Trunc(level)}
	}
	return axis{unit: s.unit, step: top / maxCells, cells: maxCells + 1}
}

// signed runs as far below 0 as above.
func (s scale) signed() axis {
	a := s.upTo(s.capacity)
	a.first, a.cells = -a.value(a.cells-1), 2*a.cells-1
	return a
}

func (f *Figure) colour(at func(column, row int) restockv1.Action) {
	f.actions = make([][]restockv1.Action, f.x.cells)
	for column := range f.actions {
		f.actions[column] = make([]restockv1.Action, f.y.cells)
		for row := range f.actions[column] {
			f.actions[column][row] = at(column, row)
		}
	}
}

// action is unspecified for a state that the policy refuses.
func action(p *policy.Policy, position int, z, r float64) restockv1.Action {
	choice, _ := p.Lookup(position, z, r)
	return choice.Action
}
