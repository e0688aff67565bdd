package history

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Fitted is what the logs say of one stop.
type Fitted struct {
	Visits int
	// Laws has an entry for each product.
	Laws []forecast.Laws

	first, last table.Date
	fullest     float64 // the largest amount, as a share of the capacity
}

// Fit returns the laws of each stop, and warns of the amounts that look mistyped.
func (l *Log) Fit() ([]Fitted, error) {
	return l.fit(forecast.Spread{Poisson: l.Options.GetLaw() == "poisson", CV: l.Options.GetCv()}, nil)
}

// fit also shows each stop's visits to a caller that wants them.
func (l *Log) fit(spread forecast.Spread, see func(stop int, visits []row, recorded []bool) error) ([]Fitted, error) {
	products, j := l.Schema.products, &joiner{Log: l}
	fitted, samples := make([]Fitted, len(l.Stops)), make([][]*forecast.Sample, len(products))
	for stop := range l.Stops {
		visits, err := j.visitsOf(stop)
		if err == nil && see != nil {
			err = see(stop, visits, j.recorded)
		}
		if err != nil {
			return nil, err
		}
		f := &fitted[stop]
		for p := range products {
			sample := forecast.NewSample(l.capacity(stop, p), len(l.Stops)*len(products))
			for _, visit := range visits {
				sample.Add(visit.amounts[slot(p, 0)], visit.amounts[slot(p, 1)])
			}
			samples[p] = append(samples[p], sample)
		}
		for _, visit := range visits {
			f.Visits, f.first, f.last = f.Visits+1, cmp.Or(f.first, visit.date), cmp.Or(visit.date, f.last)
			for slot, x := range visit.amounts {
				if share := x / l.capacity(stop, slot/2); share > f.fullest {
					f.fullest = share
				}
			}
		}
	}
	j.explain()
	for p := range products {
		all, err := forecast.Fit(samples[p], spread)
		if errors.Is(err, forecast.ErrNoSpread) {
			l.report.Warnf("%s: %v, so each is taken to vary by 30 %%; say how with --cv or --law poisson", l.Name(), err)
			all, err = forecast.Fit(samples[p], forecast.Spread{CV: 0.3})
		}
		if err != nil {
			return nil, err
		}
		for stop := range fitted {
			fitted[stop].Laws = append(fitted[stop].Laws, all[stop])
		}
	}
	for stop, f := range fitted {
		if f.fullest > 1 || slices.ContainsFunc(f.Laws, func(laws forecast.Laws) bool { return len(laws.Typos) > 0 }) {
			l.warnOfTypos(stop, f)
		}
	}
	return fitted, nil
}

func (l *Log) capacity(stop, product int) float64 {
	return cmp.Or(l.Stops[stop].Capacity, l.Schema.products[product].Capacity)
}

// warnOfTypos names the amounts that the fit left out, and any others that are far above both
// the stop's usual amount and the vehicle's capacity.
func (l *Log) warnOfTypos(stop int, f Fitted) {
	const times = 10
	visits, _ := (&joiner{Log: l}).visitsOf(stop) // it has succeeded before
	for slot := range l.rows.width {
		var amounts []float64
		for _, visit := range visits {
			if visit.amounts[slot] > 0 {
				amounts = append(amounts, visit.amounts[slot])
			}
		}
		if len(amounts) < 2 {
			continue
		}
		slices.Sort(amounts)
		usual, capacity := amounts[(len(amounts)-1)/2], l.capacity(stop, slot/2)
		for _, visit := range visits {
			x := visit.amounts[slot]
			left := slices.Contains(f.Laws[slot/2].Typos, x) && x > 2*usual
			if !left && !(x > max(capacity, times*usual)) {
				continue
			}
			size := fmt.Sprintf("%.0f times the usual amount at %s", x/usual, report.Quote(l.Stops[stop].ID))
			if x > 2*capacity {
				size += fmt.Sprintf(", and %d times what the vehicle holds", int(x/capacity))
			}
			l.report.Warnf("%s: %s is %s; if it is a typo, correct it", l.place(visit, slot), report.Number(x), size)
		}
	}
}

// FittedOn describes the visits of some stops, or is nil if they have none.
func FittedOn(stops []Fitted) *restockv1.FittedOn {
	var first, last table.Date
	on := &restockv1.FittedOn{}
	for _, f := range stops {
		if on.Visits += uint32(f.Visits); f.first != 0 {
			first, last = min(cmp.Or(first, f.first), f.first), max(cmp.Or(last, f.last), f.last)
		}
	}
	if on.Visits == 0 {
		return nil
	}
	if first != 0 {
		on.FirstDay, on.LastDay = first.String(), last.String()
	}
	return on
}
