package vrplib

import (
	"strconv"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
)

// checkLoads warns of routes that do not fit their vehicle even with the planned
// amounts. Copies of some instances have pickup and delivery swapped, and that is how
// it shows.
func (b *builder) checkLoads(runs []run) {
	var over []string
	fitsSwapped := true
	for _, r := range runs {
		load, _ := b.load(r) // its route was made
		fits := true
		for i, product := range load.Products() {
			room := product.Capacity * (1 + 1e-9)
			fits = fits && b.peakLoad(r, load.Dimensions[i], false) <= room
			fitsSwapped = fitsSwapped && b.peakLoad(r, load.Dimensions[i], true) <= room
		}
		if !fits {
			over = append(over, strconv.Itoa(r.vehicle+1))
		}
	}
	switch file := runs[0].path; {
	case len(over) == 0 || b.opts.Capacity > 0 || b.opts.Compartments != nil:
	case fitsSwapped:
		b.report.Warnf("%s: the planned amounts overload route %s, but all routes fit with pickup and delivery exchanged; "+
			"if this copy of the instance has them so, give --swap-amounts", file, report.List(over))
	default:
		b.report.Warnf("%s: the planned amounts overload route %s, which therefore always needs a reload", file, report.List(over))
	}
}

// peakLoad returns the most that is on board, if each trip starts with its deliveries.
func (b *builder) peakLoad(r run, dimension int, swapped bool) float64 {
	var peak, delivered, gained, mostGained float64
	for _, node := range r.nodes {
		if b.isDepot(node) {
			delivered, gained, mostGained = 0, 0, 0
		}
		delivery, pickup := tour.Component(amountAt(b.deliveries, node), dimension), tour.Component(amountAt(b.pickups, node), dimension)
		if swapped {
			delivery, pickup = pickup, delivery
		}
		delivered, gained = delivered+delivery, gained+pickup-delivery
		mostGained = max(mostGained, gained)
		peak = max(peak, delivered+mostGained)
	}
	return peak
}
