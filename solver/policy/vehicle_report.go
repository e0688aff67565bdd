package policy

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/suggest"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// cargo is a report's goods and space, split into amounts that are never negative.
type cargo struct {
	// goods and owed are by product, and holds has their sums and the rest.
	goods, owed []float64
	holds       []state
}

func (v *vehicle) newCargo() cargo {
	amounts := make([]float64, 2*len(v.products))
	return cargo{goods: amounts[:len(v.products)], owed: amounts[len(v.products):], holds: make([]state, len(v.holds))}
}

func (c cargo) short() bool { return slices.ContainsFunc(c.holds, state.short) }

// checkForm refuses a report in the form of the other kind of route, and a start that has amounts.
func (p *Policy) checkForm(report *restockv1.Report) error {
	numbers, byName := "z", "goods"
	if report.Z == nil {
		numbers = "r"
	}
	if len(report.Goods) == 0 {
		byName = "space"
	}
	hasNumbers, hasMaps := report.Z != nil || report.R != nil, len(report.Goods)+len(report.Space) > 0
	switch starts := report.Customer == Depot; {
	case starts && hasNumbers:
		return fault.InvalidReport.Fieldf(numbers, "%q starts a day and takes no z or r; site visits during the day are never reported", Depot)
	case starts && hasMaps:
		return fault.InvalidReport.Fieldf(byName, "%q starts a day and takes no goods or space; site visits during the day are never reported", Depot)
	case hasNumbers && p.vehicle != nil:
		return fault.InvalidReport.Fieldf(numbers, "this route has compartments, so report goods for each product and space for each compartment instead")
	case hasMaps && p.vehicle == nil:
		return fault.InvalidReport.Fieldf(byName, "this route has no compartments, so report z and r instead")
	}
	return nil
}

// read refuses what cannot be, and forgives rounding and weighing error, in each compartment.
func (v *vehicle) read(report *restockv1.Report) (cargo, error) {
	if err := v.checkNames(report); err != nil {
		return cargo{}, err
	}
	c := v.newCargo()
	for i := range v.holds {
		h, s, weighed := &v.holds[i], &c.holds[i], 0.0
		most := h.capacity * (1 + weighingError) * (1 + 1e-12)
		for k := h.first; k < h.end; k++ {
			goods, owed, err := h.amountIn(report.Goods, "goods", v.products[k], k < h.idle)
			if err != nil {
				return cargo{}, err
			}
			if weighed += goods; weighed > most {
				return cargo{}, fault.InvalidReport.Fieldf("goods."+v.products[k],
					"goods of %v do not fit compartment %q, which holds %v", weighed, h.id, h.capacity)
			}
			c.goods[k], c.owed[k] = max(min(goods, h.capacity-s.goods), 0), owed
			s.goods, s.owed = s.goods+c.goods[k], s.owed+owed
		}
		space, left, err := h.amountIn(report.Space, "space", h.id, h.Collects)
		switch _, given := report.Space[h.id]; {
		case err != nil:
			return cargo{}, err
		case !given:
			space = h.capacity
		case weighed+space > most:
			return cargo{}, fault.InvalidReport.Fieldf("space."+h.id,
				"goods of %v and free space of %v are more than the compartment's capacity of %v", weighed, space, h.capacity)
		}
		s.space, s.left = max(min(space, h.capacity-s.goods), 0), left
	}
	return c, nil
}

// amountIn splits one entry of a report's map. It spells out the field only for an error.
func (h *hold) amountIn(amounts map[string]float64, field, name string, required bool) (surplus, shortfall float64, err error) {
	amount, given := amounts[name]
	if !given && required {
		meaning := map[string]string{"goods": goodsMeaning, "space": spaceMeaning}
		return 0, 0, fault.InvalidReport.Fieldf(field+"."+name, "is required: %s", meaning[field])
	}
	if surplus, shortfall, err = split(field, amount, h.capacity); err != nil {
		return split(field+"."+name, amount, h.capacity)
	}
	return surplus, shortfall, nil
}

func (v *vehicle) checkNames(report *restockv1.Report) error {
	products, holds := 0, 0
	for _, product := range v.products {
		if _, given := report.Goods[product]; given {
			products++
		}
	}
	for i := range v.holds {
		if _, given := report.Space[v.holds[i].id]; given {
			holds++
		}
	}
	if products == len(report.Goods) && holds == len(report.Space) {
		return nil
	}
	ids := make([]string, len(v.holds))
	for i := range v.holds {
		ids[i] = v.holds[i].id
	}
	return cmp.Or(unknown("goods", "product", report.Goods, v.products), unknown("space", "compartment", report.Space, ids))
}

func unknown(field, kind string, amounts map[string]float64, known []string) error {
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		if slices.Contains(known, name) {
			continue
		}
		hint := fmt.Sprintf("it has %q", known)
		if nearest, ok := suggest.Nearest(name, known); ok {
			hint = fmt.Sprintf("did you mean %q?", nearest)
		}
		return fault.InvalidReport.Fieldf(field, "the route has no %s %.140q; %s", kind, name, hint)
	}
	return nil
}
