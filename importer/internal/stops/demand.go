package stops

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// checkDemand refuses an import that has neither means nor a history.
func (s *sheet) checkDemand() error {
	if s.files.History != nil || slices.ContainsFunc(s.schema.amounts, func(a amount) bool { return s.has(a.mean) }) {
		return nil
	}
	err := s.parts[0].Missing(s.schema.amounts[0].mean, "none pickup_mean, and there is no history")
	if slices.ContainsFunc(s.parts[0].Headers(), func(header string) bool { return words.Mentions(header, "amount") }) || s.hold.Split() {
		return fmt.Errorf("%w; or say what its amounts are with --flow delivery or --flow pickup", err)
	}
	return fmt.Errorf("%w; or give --history, or --compartment for each product that has a column", err)
}

// stated returns the demand in a row's own cells, by product, and whether it has any mean.
func (s *sheet) stated(g *group, r *row) (demands []laws.Demand, given bool, err error) {
	products := g.hold.Products()
	demands = make([]laws.Demand, len(products))
	for _, a := range s.schema.amounts {
		if *lawOf(&demands[a.product], a.flow), err = s.statedLaw(r, a, products[a.product].Capacity); err != nil {
			return nil, false, err
		}
		_, has := r.value(a.mean)
		given = given || has
	}
	correlation, _ := r.value(correlationColumn)
	if math.Abs(correlation) >= 1 {
		return nil, false, r.errorf(correlationColumn, "%s must lie above -1 and below 1", report.Number(correlation))
	}
	if demands[0].Delivery != nil && demands[0].Pickup != nil {
		demands[0].Correlation = correlation
	}
	return demands, given, nil
}

func lawOf(d *laws.Demand, flow laws.Flow) **restockv1.Law {
	return [...]**restockv1.Law{laws.Delivery: &d.Delivery, laws.Pickup: &d.Pickup}[flow]
}

func (s *sheet) statedLaw(r *row, a amount, capacity float64) (*restockv1.Law, error) {
	mean, hasMean := r.value(a.mean)
	sd, hasSD := r.value(a.sd)
	spread := tour.SpreadOf(s.opts)
	if mean > 10*capacity {
		s.report.Warnf("%s: %s is %d times what the vehicle holds; if it is a typo or in another unit, correct it", r.in.At(r.number, a.mean), report.Number(mean), int(mean/capacity))
	}
	switch {
	case sd > 0 && !hasMean && !r.in.Has(a.mean):
		return nil, r.in.Missing(a.mean, "though one is "+a.sd.Name)
	case sd > 0 && !hasMean:
		return nil, r.errorf(a.mean, "the cell is empty, though %s has an sd", r.Place)
	case sd > 0 && mean == 0:
		return nil, r.errorf(a.sd, "an amount whose mean is 0 cannot vary")
	case hasSD || mean == 0:
		return spread.Stated(mean, sd, capacity), nil
	case spread.Given():
	case r.in.Has(a.sd):
		return nil, r.errorf(a.sd, "the cell is empty; write 0 for an amount that never varies; or fill such cells with --cv or --law poisson")
	default:
		s.report.Warnf("%s: no column is headed %s, so each such amount is taken to be fixed; let them vary with --cv or --law poisson", r.in.Name(), a.sd.Name)
	}
	return spread.Around(mean, capacity), nil
}

// usual returns the mean amount at a stop that has any.
func (s *sheet) usual() float64 {
	if s.log != nil {
		return s.log.Usual()
	}
	var sum, count float64
	for _, r := range s.rows {
		for _, a := range s.schema.amounts {
			if mean, _ := r.value(a.mean); mean > 0 {
				sum, count = sum+mean, count+1
			}
		}
	}
	return sum / max(count, 1)
}
