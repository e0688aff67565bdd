package stops

import (
	"cmp"
	"slices"

	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
)

func (s *sheet) logRequest() history.Request {
	req := history.Request{Files: s.files.History, Schema: history.NewSchema(s.hold), Options: s.opts, Table: s.tables}
	if len(s.parts) > 0 {
		req.IDHeader = s.parts[0].Header(idColumn)
	}
	return req
}

// previewLogs shows the logs' columns to a user who must first correct the sheet. Without the
// stops it cannot tell what is wrong with them.
func (s *sheet) previewLogs() {
	var seen report.Report
	log, _ := history.Open(s.logRequest(), &seen)
	log.Close()
	s.report.Tables = append(s.report.Tables, seen.Tables...)
}

func (s *sheet) openLogs(groups []*group) (err error) {
	if s.files.History == nil {
		return nil
	}
	req := s.logRequest()
	for _, g := range groups {
		for _, r := range g.customers {
			stop := history.Stop{Route: g.route, ID: r.ID, Name: r.Name, Capacity: g.hold.Capacity}
			if len(groups) == 1 || g.route == "" && g.day == "" {
				stop.Route = cmp.Or(g.route, g.id)
			}
			for _, a := range s.schema.amounts {
				if mean, given := r.value(a.mean); given {
					stop.Means = append(stop.Means, make([]float64, 2*len(s.schema.products)-len(stop.Means))...)
					stop.Means[2*a.product+int(a.flow)] = mean
				}
			}
			req.Stops = append(req.Stops, stop)
		}
	}
	s.log, err = history.Open(req, s.report)
	return err
}

// demand gives the stops their laws, one after another: from the history where it has any, and
// otherwise from the sheet.
type demand struct {
	*sheet
	fitted []history.Fitted
	done   int
	// The stops that warnings name.
	borrowers, unvisited, unknown, idle []string
	qualify                             bool // whether to name a stop's route too
}

func (s *sheet) demand(severalRoutes bool) (d *demand, err error) {
	if d = (&demand{sheet: s, qualify: severalRoutes}); s.log != nil {
		d.fitted, err = s.log.Fit()
		s.log.Close()
	}
	return d, err
}

func (d *demand) fill(t *tour.Tour, g *group) error {
	of := d.fromSheet
	if d.log != nil {
		of, t.FittedOn = d.fromHistory, history.FittedOn(d.fitted[d.done:d.done+len(g.customers)])
	}
	for _, r := range g.customers {
		demands, err := of(g, r)
		if err != nil {
			return err
		}
		t.Stops = append(t.Stops, tour.Stop{Place: r.Place, Demands: demands})
	}
	return nil
}

func (d *demand) fromSheet(g *group, r *row) ([]laws.Demand, error) {
	demands, given, err := d.stated(g, r)
	if err != nil || given {
		return demands, err
	}
	shown := d.schema.amounts[max(0, slices.IndexFunc(d.schema.amounts, func(a amount) bool { return r.in.Has(a.mean) }))]
	return nil, r.errorf(shown.mean, "%s has no data; write a mean, which may be 0; or give --history; if it is the depot, give --depot %s", r.Place, report.Quote(r.ID))
}

func (d *demand) fromHistory(g *group, r *row) ([]laws.Demand, error) {
	f, label := d.fitted[d.done], report.Quote(r.ID)
	if d.done++; d.qualify {
		label += " of " + report.Quote(g.id)
	}
	demands := make([]laws.Demand, len(f.Laws))
	for p, fit := range f.Laws {
		demands[p] = laws.Demand{Delivery: fit.Delivery, Pickup: fit.Pickup, Correlation: fit.Correlation}
	}
	if f.Visits == 0 {
		own, given, err := d.stated(g, r)
		if given || err != nil {
			d.unvisited = append(d.unvisited, label)
			return own, err
		}
		if d.unknown = append(d.unknown, label); words.In(r.Name, words.Tip) {
			d.report.Warnf("%s: %s was taken for a customer, though it is never visited; if it is a tip, give --tip %s", r.Origin, r.Place, report.Quote(r.ID))
		}
		return demands, nil
	}
	// What a stop's visits never record, it does not have, unless the sheet says so.
	few := false
	for _, a := range d.schema.amounts {
		fit := f.Laws[a.product]
		if [...]int{fit.Deliveries, fit.Pickups}[a.flow] > 0 {
			few = few || fit.FewVisits
			continue
		}
		law, err := d.statedLaw(r, a, g.hold.Products()[a.product].Capacity)
		if *lawOf(&demands[a.product], a.flow), demands[a.product].Correlation = law, 0; err != nil {
			return nil, err
		}
		if law != nil {
			d.report.Warnf("%s: where a stop's visits record no %s, it comes from the column %s of %s",
				d.log.Name(), d.schema.products[a.product].Label(a.flow), report.Quote(r.in.Header(a.mean)), r.in.Name())
		}
	}
	if few {
		d.borrowers = append(d.borrowers, label)
	}
	if !slices.ContainsFunc(demands, func(d laws.Demand) bool { return d.Delivery != nil || d.Pickup != nil }) {
		d.idle = append(d.idle, label)
	}
	return demands, nil
}

func (d *demand) explain() {
	if d.log == nil {
		d.report.Notef("demand: the mean and sd columns of %s", d.Name())
		return
	}
	d.report.Notef("demand: fitted on the visits in %s", d.log.Name())
	lender := "the other stops"
	if tour.SpreadOf(d.opts).Given() {
		lender = "the spread that was given"
	}
	warn := func(stops []string, what string) {
		if stops != nil {
			d.report.Warn(what + report.List(stops))
		}
	}
	warn(d.borrowers, "too few visits to show a spread, which is borrowed from "+lender+": ")
	warn(d.unvisited, "no visits in "+d.log.Name()+", so the mean and sd in "+d.Name()+" are used: ")
	warn(d.unknown, "no visits in "+d.log.Name()+" and no mean, so the usual amounts are borrowed from the other stops: ")
	warn(d.idle, "every recorded amount is 0, so no demand is expected at ")
}
