package stops

import (
	"cmp"
	"math"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// ownDemand returns the demand of a stop in an import without a history.
func (s *sheet) ownDemand(g *group, r *row) (forecast.Demand, error) {
	demand, given, err := s.stated(r, g.capacity)
	column := cmp.Or(s.present(meanColumns[forecast.Delivery]), s.present(meanColumns[forecast.Pickup]))
	switch {
	case err != nil || given:
		return demand, err
	case column == nil:
		return demand, s.Missing(meanColumns[forecast.Delivery], "none pickup_mean, and there is no --history")
	}
	return demand, s.errorf(r, column, "%s has no data; write a mean, which may be 0, or give --history; if it is the depot, give --depot %s", r.Place, report.Quote(r.ID))
}

// stated returns the demand in a row's own cells, and whether it has any mean.
func (s *sheet) stated(r *row, capacity float64) (demand forecast.Demand, given bool, err error) {
	var laws [2]*restockv1.Law
	for flow := range laws {
		if laws[flow], err = s.statedLaw(r, forecast.Flow(flow), capacity); err != nil {
			return demand, false, err
		}
		_, has := r.value(meanColumns[flow])
		given = given || has
	}
	demand = forecast.Demand{Delivery: laws[forecast.Delivery], Pickup: laws[forecast.Pickup]}
	correlation, _ := r.value(correlationColumn)
	if math.Abs(correlation) >= 1 {
		return demand, false, s.errorf(r, correlationColumn, "%s must lie above -1 and below 1", report.Number(correlation))
	}
	if demand.Delivery != nil && demand.Pickup != nil {
		demand.Correlation = correlation
	}
	return demand, given, nil
}

func (s *sheet) statedLaw(r *row, flow forecast.Flow, capacity float64) (*restockv1.Law, error) {
	mean, hasMean := r.value(meanColumns[flow])
	sd, hasSD := r.value(sdColumns[flow])
	switch {
	case sd > 0 && !s.Has(meanColumns[flow]):
		return nil, s.Missing(meanColumns[flow], "though one is "+sdColumns[flow].Name)
	case sd > 0 && !hasMean:
		return nil, s.errorf(r, meanColumns[flow], "the cell is empty, though %s has an sd", r.Place)
	case sd > 0 && mean == 0:
		return nil, s.errorf(r, sdColumns[flow], "an amount whose mean is 0 cannot vary")
	case hasSD || mean == 0:
		return s.opts.Spread.Stated(mean, sd, capacity), nil
	case s.opts.Spread.Given():
	case s.Has(sdColumns[flow]):
		return nil, s.errorf(r, sdColumns[flow], "the cell is empty; write 0 for an amount that never varies, or fill such cells with --cv or --law poisson")
	default:
		s.report.Warnf("%s: no column is headed %s, so each %s is taken to be fixed; let them vary with --cv or --law poisson",
			s.Name(), sdColumns[flow].Name, flow)
	}
	return s.opts.Spread.Around(mean, capacity), nil
}

// checkIdle refuses amounts on a depot or a site: the row may be a customer.
func (s *sheet) checkIdle() error {
	for _, r := range s.rows {
		for _, column := range meanColumns {
			if mean, _ := r.value(column); mean > 0 && r.role != customer {
				return s.errorf(r, column, "%s was taken for a depot or a reload site, which has no demand; "+
					"empty the cell, or if it is a customer change its type (--column type= leaves all types unread)", r.Place)
			}
		}
	}
	return nil
}
