// Package plot draws a policy: the decision map at one customer, which is
// Figure 1 of the paper, or the threshold along a one-dimensional route.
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
	title, route string
	// plainTitle stands in for a title that a PNG's font cannot write.
	plainTitle string
	x, y       axis
	// actions is indexed by column, then row. An impossible state has no action.
	actions [][]restockv1.Action
	// marked is the column to point at, or -1.
	marked int
	square bool
}

// axis is a line of equal cells, each centred on the value that it stands for.
type axis struct {
	label, unit string
	// belowZero says what a negative value means.
	belowZero   string
	first, step float64
	cells       int
	whole       bool
}

func (a axis) value(cell int) float64 { return a.first + float64(cell)*a.step }

func (a axis) edge(cell int) float64 { return a.value(cell) - a.step/2 }

// OneDimensional reports whether the route has only deliveries or only pickups.
func OneDimensional(p *policy.Policy) bool {
	return p.File().Layout != restockv1.Layout_LAYOUT_GOODS_AND_SPACE
}

// Map is the (z, r) plane after the first visit to the customer at a position.
func Map(p *policy.Policy, position int) *Figure {
	file, stop := p.File(), p.File().Stops[position]
	z := amounts(file, file.Capacity)
	z.first, z.cells = -z.value(z.cells-1), 2*z.cells-1
	r := z
	z.label, z.belowZero = "Goods left, z", "still owed"
	r.label, r.belowZero = "Free space, r", "did not fit"

	f := &Figure{
		title:      "What to do after " + cmp.Or(stop.Name, "customer "+stop.Id),
		plainTitle: fmt.Sprintf("What to do after stop %d of %d", position+1, len(file.Stops)),
		route:      cmp.Or(file.Name, file.RouteId),
		x:          z, y: r, marked: -1, square: true,
	}
	f.colour(func(column, row int) restockv1.Action {
		// A look-up would forgive a little more than a full vehicle, as weighing error.
		if z.value(column)+r.value(row) > file.Capacity+z.step/2 {
			return restockv1.Action_ACTION_UNSPECIFIED
		}
		return action(p, position, z.value(column), r.value(row))
	})
	return f
}

// Thresholds shows, for each customer of a one-dimensional route, how much goods
// or space it takes to carry on. It points at the position marked, unless that is -1.
func Thresholds(p *policy.Policy, marked int) *Figure {
	file := p.File()
	label, served := "Goods left after the visit", func(position int, goods float64) restockv1.Action {
		return action(p, position, goods, file.Capacity-goods)
	}
	if file.Layout == restockv1.Layout_LAYOUT_SPACE {
		label, served = "Free space after the visit", func(position int, space float64) restockv1.Action {
			return action(p, position, 0, space)
		}
	}

	// Small bins in a big truck have thresholds that would vanish at full scale.
	y := amounts(file, file.Capacity)
	highest := 0.0
	for position := range file.Stops {
		for row := range y.cells {
			if served(position, y.value(row)) == restockv1.Action_ACTION_RESTOCK {
				highest = max(highest, y.value(row+1))
			}
		}
	}
	if highest > 0 {
		y = amounts(file, min(1.25*highest, file.Capacity))
	}
	y.label = label

	const title = "When to restock, along the route"
	f := &Figure{
		title: title, plainTitle: title, route: cmp.Or(file.Name, file.RouteId),
		x: axis{label: "Customer, in visiting order", first: 1, step: 1, cells: len(file.Stops), whole: true},
		y: y, marked: marked,
	}
	f.colour(func(position, row int) restockv1.Action { return served(position, y.value(row)) })
	return f
}

// amounts runs from 0 to top, with a cell for each unit where units are whole and few.
func amounts(file *restockv1.PolicyFile, top float64) axis {
	level := file.Capacity / float64(file.Levels)
	if levels := int(math.Round(top / level)); (file.RoundGoodsDown || file.RoundSpaceDown) && levels <= maxCells {
		return axis{unit: file.Unit, step: level, cells: levels + 1, whole: level == math.Trunc(level)}
	}
	return axis{unit: file.Unit, step: top / maxCells, cells: maxCells + 1}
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
