package vrplib

import (
	"strconv"

	"github.com/restockd/restock/importer/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// checkLoads warns of routes that do not fit their vehicle even with the planned
// amounts. Copies of some instances have pickup and delivery swapped, and that is how
// it shows.
func (b *builder) checkLoads(runs []run, routes []*restockv1.Route) {
	var over []string
	fitsSwapped := true
	for i, r := range runs {
		room := routes[i].GetCapacity() * (1 + 1e-9)
		if b.peakLoad(r, false) > room {
			over = append(over, strconv.Itoa(r.vehicle+1))
		}
		fitsSwapped = fitsSwapped && b.peakLoad(r, true) <= room
	}
	switch file := runs[0].path; {
	case len(over) == 0 || b.opts.Capacity > 0:
	case fitsSwapped:
		b.report.Warnf("%s: the planned amounts overload route %s, but all routes fit with pickup and delivery exchanged; "+
			"if this copy of the instance has them so, give --swap-amounts", file, report.List(over))
	default:
		b.report.Warnf("%s: the planned amounts overload route %s, which therefore always needs a reload", file, report.List(over))
	}
}

// peakLoad returns the most that is on board, if each trip starts with its deliveries.
func (b *builder) peakLoad(r run, swapped bool) float64 {
	var peak, delivered, gained, mostGained float64
	for _, node := range r.nodes {
		if b.isDepot(node) {
			delivered, gained, mostGained = 0, 0, 0
		}
		delivery, pickup := b.amounts(node)
		if swapped {
			delivery, pickup = pickup, delivery
		}
		delivered, gained = delivered+delivery, gained+pickup-delivery
		mostGained = max(mostGained, gained)
		peak = max(peak, delivered+mostGained)
	}
	return peak
}
