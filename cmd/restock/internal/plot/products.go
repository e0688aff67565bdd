package plot

import (
	"fmt"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Products draws the policy of a route with several products. A picture can vary only
// one or two of its amounts, so the others are taken to be as ample as they can be.
type Products struct {
	policy  *policy.Policy
	file    *restockv1.PolicyFile
	amounts []amount
}

// amount is one number of a report: a product's goods, or a compartment's space.
type amount struct {
	scale
	key   string
	space bool
	hold  int
	// share weighs its claim on a shared compartment, by the day's first load.
	share float64
}

// NewProducts returns nil for a policy of one product.
func NewProducts(p *policy.Policy) *Products {
	v := &Products{policy: p, file: p.Outline()}
	if v.file.Levels > 0 {
		return nil
	}
	loads := v.file.Products.InitialLoads
	for h, c := range v.file.Compartments {
		grid := v.file.Products.Grids[h]
		s, free := scale{v.file.Unit, c.Capacity, grid.Levels, grid.RoundGoodsDown || grid.RoundSpaceDown}, grid.Levels
		for _, product := range c.Products {
			v.amounts = append(v.amounts, amount{s, product, false, h, float64(loads[0]) + 1})
			free, loads = free-loads[0], loads[1:]
		}
		if grid.Collects {
			v.amounts = append(v.amounts, amount{s, c.Id, true, h, float64(free) + 1})
		}
	}
	return v
}

// Names lists the amounts: a product by its name, and free space as "space:COMPARTMENT".
func (v *Products) Names() (names []string) {
	for _, a := range v.amounts {
		if a.space {
			names = append(names, "space:"+a.key)
		} else {
			names = append(names, a.key)
		}
	}
	return names
}

// Map is the plane of two amounts, numbered as in Names, after the visit at a position.
func (v *Products) Map(position, across, up int) *Figure {
	f := plane(v.file, position, v.axis(across), v.axis(up), v.decider(across, up).at(position))
	if len(v.amounts) > 2 {
		f.note = "All else fills the room that remains"
	}
	return f
}

func (v *Products) axis(i int) axis {
	a := v.amounts[i].signed()
	a.label, a.plainLabel = v.labels(i)
	a.belowZero, a.mostTicks = "still owed", 7
	if v.amounts[i].space {
		a.belowZero = "did not fit"
	}
	return a
}

func (v *Products) labels(i int) (label, plain string) {
	if a := v.amounts[i]; a.space {
		return "Free space in " + a.key, fmt.Sprintf("Free space in compartment %d", a.hold+1)
	}
	return v.amounts[i].key + " on board", fmt.Sprintf("Product %d on board", i+1)
}

// Thresholds has a panel for each amount, with how much of it each customer must leave
// for the vehicle to carry on. It points at the position marked, unless that is -1.
func (v *Products) Thresholds(marked int) *Figure {
	var whole Figure
	for i, a := range v.amounts {
		decider := v.decider(i, i)
		panel := alongRoute(v.file, a.scale, marked, func(position int, x float64) restockv1.Action { return decider.at(position)(x, x) })
		whole.title, whole.plainTitle, whole.route = panel.title, panel.plainTitle, panel.route
		panel.title, panel.plainTitle = v.labels(i)
		panel.y.label, panel.y.unit, panel.y.mostTicks = "", "", 5
		if a.unit != "" {
			panel.title += " (" + a.unit + ")"
		}
		whole.panels = append(whole.panels, panel)
	}
	whole.note = "In each panel, all else fills the room that remains"
	return &whole
}

// decider asks the policy about the states in which two amounts vary. They may be the same.
type decider struct {
	*Products
	varied [2]int
	report *restockv1.Report
}

func (v *Products) decider(first, second int) decider {
	return decider{v, [2]int{first, second}, &restockv1.Report{Goods: make(map[string]float64), Space: make(map[string]float64)}}
}

// at gives an unspecified action for a state that does not fit the vehicle.
func (d decider) at(position int) func(x, y float64) restockv1.Action {
	return func(x, y float64) restockv1.Action {
		values := [2]float64{x, y}
		taken, claims := make([]float64, len(d.file.Compartments)), make([]float64, len(d.file.Compartments))
		for i, a := range d.amounts {
			if which := slices.Index(d.varied[:], i); which >= 0 {
				taken[a.hold] += max(values[which], 0)
			} else {
				claims[a.hold] += a.share
			}
		}
		for i, a := range d.amounts {
			value := (a.capacity - taken[a.hold]) * a.share / claims[a.hold]
			if which := slices.Index(d.varied[:], i); which >= 0 {
				value = values[which]
			}
			switch {
			case taken[a.hold] > a.capacity*(1+1e-9):
				return restockv1.Action_ACTION_UNSPECIFIED
			case a.space:
				d.report.Space[a.key] = value
			default:
				d.report.Goods[a.key] = value
			}
		}
		d.report.Customer = d.file.Stops[position].Id
		decision, _ := d.policy.Decide(d.report)
		return decision.GetAction()
	}
}
