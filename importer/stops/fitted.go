package stops

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Fit is what was fitted for one stop.
type Fit struct {
	Route, Stop string
	Visits      int
	forecast.Demand
}

// fitting turns a history into demand, one stop after another.
type fitting struct {
	*sheet
	tallies  *history.Tallies
	outcomes []outcome // by stop
	fits     []Fit
	// The stops that warnings name.
	borrowers, unvisited, idle []string
	qualify                    bool // whether to name a stop's route too
}

// outcome keeps a stop's error until its turn, so that the first in the sheet is reported.
type outcome struct {
	forecast.Fitted
	err error
}

func (s *sheet) readHistory(groups []*group) (*fitting, error) {
	var wanted []history.Stop
	var capacities []float64
	for _, g := range groups {
		for _, r := range g.customers {
			wanted = append(wanted, history.Stop{Route: g.id, ID: r.ID})
			capacities = append(capacities, g.capacity)
		}
	}
	tallies, err := history.Tally(s.opts.History, wanted, s.opts.HistoryOptions, s.report)
	if err != nil {
		return nil, err
	}
	return &fitting{sheet: s, tallies: tallies, outcomes: s.fitAll(tallies.Stops, capacities), qualify: len(groups) > 1}, nil
}

// fitAll uses every core: for a large fleet, fitting takes as long as reading the log.
func (s *sheet) fitAll(tallies []*forecast.Tally, capacities []float64) []outcome {
	fitter, outcomes := forecast.NewFitter(tallies, s.opts.Spread), make([]outcome, len(tallies))
	var workers sync.WaitGroup
	cores := runtime.GOMAXPROCS(0)
	for first := range cores {
		workers.Go(func() {
			for i := first; i < len(tallies); i += cores {
				outcomes[i].Fitted, outcomes[i].err = fitter.Fit(tallies[i], capacities[i])
			}
		})
	}
	workers.Wait()
	return outcomes
}

// next returns the demand of the next stop. What the history lacks, the sheet may give.
func (f *fitting) next(g *group, r *row) (forecast.Demand, error) {
	stop := len(f.fits)
	tally, fitted, err := f.tallies.Stops[stop], f.outcomes[stop].Fitted, f.outcomes[stop].err
	label := report.Quote(r.ID)
	if f.qualify {
		label += " of " + report.Quote(g.id)
	}
	if errors.Is(err, forecast.ErrNoSpread) {
		return forecast.Demand{}, fmt.Errorf("%s: stop %s: %w; say it with --cv or --law poisson", f.tallies.Name, label, err)
	}
	if tally.Recorded(forecast.Delivery)+tally.Recorded(forecast.Pickup) == 0 {
		var given bool
		if fitted.Demand, given, err = f.stated(r, g.capacity); err == nil && !given {
			err = f.errorf(r, idColumn, "%s has no data: no visit in %s, and no mean here", r.Place, f.tallies.Name)
		}
		f.unvisited = append(f.unvisited, label)
	} else {
		err = f.fillFlows(&fitted.Demand, tally, r, g.capacity)
		if fitted.Delivery == nil && fitted.Pickup == nil {
			f.idle = append(f.idle, label)
		}
	}
	if fitted.Borrowed != [2]bool{} {
		f.borrowers = append(f.borrowers, label)
	}
	f.fits = append(f.fits, Fit{Route: g.id, Stop: r.ID, Visits: tally.Visits, Demand: fitted.Demand})
	return fitted.Demand, err
}

// fillFlows takes from the sheet a flow that the stop's visits never record.
func (f *fitting) fillFlows(demand *forecast.Demand, tally *forecast.Tally, r *row, capacity float64) (err error) {
	for i, law := range []**restockv1.Law{&demand.Delivery, &demand.Pickup} {
		flow := forecast.Flow(i)
		if tally.Recorded(flow) > 0 {
			continue
		}
		if *law, err = f.statedLaw(r, flow, capacity); err != nil {
			return err
		}
		if *law != nil {
			f.report.Warnf("%s: where a stop's visits record no %s, it comes from the column %s of %s",
				f.tallies.Name, flow, report.Quote(f.Header(meanColumns[flow])), f.Name())
		}
	}
	return nil
}

func (f *fitting) explain() {
	f.report.Notef("demand: fitted on the visits in %s", f.tallies.Name)
	if len(f.borrowers) > 0 {
		lender := "the other stops"
		if f.opts.Spread.Given() {
			lender = "--cv or --law"
		}
		f.report.Warnf("too few visits (under %d with an amount) to show a spread, which is borrowed from %s: %s", forecast.FewVisits, lender, report.List(f.borrowers))
	}
	if len(f.unvisited) > 0 {
		f.report.Warnf("no visits in %s, so the mean and sd in %s are used: %s", f.tallies.Name, f.Name(), report.List(f.unvisited))
	}
	if len(f.idle) > 0 {
		f.report.Warnf("every recorded amount is 0, so no demand is expected at %s", report.List(f.idle))
	}
}
