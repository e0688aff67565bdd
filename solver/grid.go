package solver

import (
	"fmt"
	"math"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/internal/demand"
)

// coarseSpread is the fewest steps to a typical spread that earn no warning.
const coarseSpread = 2

// chooseGrid sets the grid from a step, or from the demands if the step is 0.
func (p *Plan) chooseGrid(step float64) error {
	grid := &p.problem.Grid
	*grid = demand.Grid{Capacity: p.problem.Route.Capacity, Density: p.options.Quadrature == Density}
	if err := p.checkQuadrature(); err != nil {
		return err
	}
	if step == 0 {
		if err := p.chooseLevels(); err != nil {
			return err
		}
	} else {
		levels := max(math.Ceil(grid.Capacity/step-1e-6), 1)
		if excess := p.excess(levels, maxWork); excess != "" {
			return fault.RouteTooLarge.Fieldf("step", "%v needs %s; use a coarser step, or leave it out", step, excess)
		}
		if grid.Levels = int(levels); math.Abs(grid.Step()-step) > 1e-6*step {
			p.warn("step: %v does not divide the capacity of %v, so %.6g is used", step, grid.Capacity, grid.Step())
		}
	}
	p.warnIfCoarse()
	return nil
}

func (p *Plan) checkQuadrature() error {
	if !p.problem.Grid.Density {
		return nil
	}
	for i, stop := range p.problem.Route.Stops {
		for side, law := range []*demand.Law{stop.Delivery, stop.Pickup} {
			if law.InfiniteAtZero() {
				return fault.InvalidRoute.Fieldf(fmt.Sprintf("customers[%d].%s", i, []string{"delivery", "pickup"}[side]),
					"its density is infinite at zero, so the %s quadrature cannot sample it; use the default", Density)
			}
		}
	}
	return nil
}

func (p *Plan) warnIfCoarse() {
	if deliveries, pickups := p.onGrid(); deliveries && pickups {
		return
	}
	step := p.problem.Grid.Step()
	switch spread := typicalSpread(p.problem.Route); {
	case spread == 0:
		p.warn("step: the fixed amounts do not lie on the grid of %.6g, so each is shared between two levels; "+
			"the cost is approximate, and a load that only just fits may be taken as short", step)
	case step > spread/coarseSpread && (!p.problem.Grid.Coarse || step > spread):
		p.warn("step: %.6g is too coarse for demands that vary by about %.3g, so the cost may be off by more than 0.1 %%; "+
			"a step of %.3g or less would resolve them", step, spread, spread/stepsPerSpread)
	}
}

// onGrid reports whether every possible delivery, and every possible pickup, lies on a level.
func (p *Plan) onGrid() (deliveries, pickups bool) {
	holds := func(law *demand.Law) bool {
		for unit := range law.Units() {
			if !p.problem.Grid.Holds(unit) {
				return false
			}
		}
		return !law.Continuous()
	}
	deliveries, pickups = true, true
	for i := range p.problem.Route.Stops {
		stop := &p.problem.Route.Stops[i]
		deliveries, pickups = deliveries && holds(stop.Delivery), pickups && holds(stop.Pickup)
	}
	return deliveries, pickups
}

func (p *Plan) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}
