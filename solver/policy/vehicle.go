package policy

import (
	"errors"
	"fmt"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxProducts bounds the products, and the compartments, of a policy.
const maxProducts = 64

// vehicle is the compartments of a policy, with the rules that decide for them.
type vehicle struct {
	rules *restockv1.ProductRules
	holds []hold
	// products names those of each hold in turn, and asked counts those that are not idle.
	products []string
	asked    int
}

// hold is one compartment.
type hold struct {
	id string
	grid
	*restockv1.CompartmentGrid
	// Its products are the vehicle's from first up to end, and from idle on no customer
	// asks for them. The rules count only the others, and know the first as number.
	first, idle, end, number int
}

// levelsOf returns the hold's part of a list with a level for each product that is asked for.
func (h *hold) levelsOf(load []uint32) []uint32 { return load[h.number:][:h.idle-h.first] }

// newVehicle checks all that a look-up relies on.
func newVehicle(file *restockv1.PolicyFile) (*vehicle, error) {
	v := &vehicle{rules: file.Products}
	if count := len(file.Compartments); count == 0 || count > maxProducts || len(v.rules.GetGrids()) != count {
		return nil, errors.New("the compartments are too many, or do not match their grids")
	}
	for i, c := range file.Compartments {
		if err := v.add(c, v.rules.Grids[i]); err != nil {
			return nil, fmt.Errorf("compartments[%d]: %w", i, err)
		}
	}
	if file.Levels == 0 {
		return v, v.checkRules(len(file.Stops))
	}
	if len(v.products) != 1 || len(v.holds) != 1 || v.holds[0].capacity != file.Capacity {
		return nil, errors.New("tables are for one product in one compartment")
	}
	return v, nil
}

func (v *vehicle) add(c *restockv1.Compartment, levels *restockv1.CompartmentGrid) error {
	h := hold{id: c.GetId(), grid: grid{c.GetCapacity(), int(levels.GetLevels())}, CompartmentGrid: levels, first: len(v.products), number: v.asked}
	h.idle = h.first + len(c.GetProducts())
	h.end = h.idle + len(levels.GetIdleProducts())
	switch {
	case h.id == "" || v.hasHold(h.id):
		return fmt.Errorf("the id %q is empty or repeated", h.id)
	case !(h.capacity >= 1e-100 && h.capacity <= 1e100) || h.levels < 1 || h.levels > maxLevels:
		return errors.New("the capacity or the levels are out of range")
	case h.end > maxProducts:
		return errors.New("there are too many products")
	}
	for _, product := range slices.Concat(c.Products, h.IdleProducts) {
		if product == "" || slices.Contains(v.products, product) {
			return fmt.Errorf("the product %q is empty or repeated", product)
		}
		v.products = append(v.products, product)
	}
	v.holds, v.asked = append(v.holds, h), v.asked+len(c.Products)
	return nil
}

func (v *vehicle) hasHold(id string) bool {
	return slices.ContainsFunc(v.holds, func(h hold) bool { return h.id == id })
}

func (v *vehicle) checkRules(stops int) error {
	nodes, err := nodeStarts(v.rules.Nodes)
	switch {
	case err != nil:
		return err
	case v.rules.Method != exactMethod && v.rules.Method != lookaheadMethod:
		return fmt.Errorf("the method %.40q is unknown", v.rules.Method)
	case len(v.rules.Stops) != stops-1:
		return errors.New("the rules do not match the stops")
	case !v.fits(v.rules.InitialLoads):
		return errors.New("the first loads do not fit")
	}
	for i, stop := range v.rules.Stops {
		if !v.fits(stop.GetRestockLoads()) || !nodes.leadsOn(stop.GetProceed()) || !nodes.leadsOn(stop.GetOneTrip()) ||
			!areCurves(stop.GetRisks(), v.asked+len(v.holds)) {
			return fmt.Errorf("stops[%d]: the loads do not fit, or a diagram or a curve is broken", i)
		}
	}
	return nil
}

func (v *vehicle) fits(load []uint32) bool {
	return len(load) == v.asked && !slices.ContainsFunc(v.holds, func(h hold) bool { return total(h.levelsOf(load)) > int64(h.levels) })
}

func total(levels []uint32) (sum int64) {
	for _, level := range levels {
		sum += int64(level)
	}
	return sum
}
