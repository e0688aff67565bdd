// Package stops imports a spreadsheet of stops, with a history of visits and a matrix
// of legs if there are any.
package stops

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/source"
	"github.com/restockd/restock/importer/table"
	"github.com/restockd/restock/importer/tour"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Options are the flags of an import. All are optional if the sheet has a capacity.
type Options struct {
	tour.Labels
	Table    table.Options
	Capacity float64
	// RouteID names the route of a sheet without a route column, and picks one route
	// from a sheet with it.
	RouteID string
	// Depots and Sites are the ids of rows that the sheet does not mark as such.
	Depots, Sites []string
	Order         Order
	RoadFactor    float64
	Spread        forecast.Spread

	History        string
	HistoryOptions history.Options
	Matrix         string
	MatrixOptions  legs.Options
}

// Result is the routes of a sheet, and what was fitted for their stops.
type Result struct {
	Routes []*restockv1.Route
	Fits   []Fit
}

// Import reads the sheet at path.
func Import(path string, opts Options, out *report.Report) (*Result, error) {
	opts.RoadFactor = cmp.Or(opts.RoadFactor, legs.DefaultRoadFactor)
	file, err := source.Open(path, maxBytes)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	t, err := table.Open(file, Schema, opts.Table, out)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	s, err := readSheet(t, opts, out)
	if err != nil {
		return nil, err
	}
	groups, err := s.groups(cmp.Or(opts.RouteID, source.Stem(path)))
	if err = cmp.Or(err, s.checkIdle()); err != nil {
		return nil, err
	}
	result, err := s.build(groups)
	if err = cmp.Or(err, opts.Table.Renames.Unused()); err != nil {
		return nil, err
	}
	return result, nil
}

func (s *sheet) build(groups []*group) (*Result, error) {
	prices, err := s.pricing(groups)
	if err != nil {
		return nil, err
	}
	var fits *fitting
	if s.opts.History != "" {
		if fits, err = s.readHistory(groups); err != nil {
			return nil, err
		}
	}
	labels := s.opts.Labels
	labels.CostUnit = cmp.Or(labels.CostUnit, prices.unit)
	if labels.Unit, err = s.amountUnit(fits); err != nil {
		return nil, err
	}
	result := &Result{}
	for _, g := range groups {
		t, err := s.tour(g, labels, fits)
		if err != nil {
			return nil, err
		}
		route, err := t.Route(prices.of(g))
		if err != nil {
			return nil, err
		}
		result.Routes = append(result.Routes, route)
	}
	if fits == nil {
		s.report.Notef("demand: the mean and sd columns of %s", s.Name())
		return result, nil
	}
	fits.explain()
	result.Fits = fits.fits
	return result, nil
}

func (s *sheet) tour(g *group, labels tour.Labels, fits *fitting) (tour.Tour, error) {
	t := tour.Tour{ID: g.id, Labels: labels, Capacity: g.capacity, Depot: g.depot.Place, Origin: s.Name()}
	for _, r := range g.sites {
		t.Sites = append(t.Sites, r.Place)
	}
	demandOf := s.ownDemand
	if fits != nil {
		demandOf = fits.next
		t.FittedOn = fits.tallies.FittedOn(len(fits.fits), len(fits.fits)+len(g.customers))
	}
	for _, r := range g.customers {
		demand, err := demandOf(g, r)
		if err != nil {
			return t, err
		}
		t.Stops = append(t.Stops, tour.Stop{Place: r.Place, Demand: demand})
	}
	return t, nil
}

// amountUnit returns the unit that the headers and the flag agree on.
func (s *sheet) amountUnit(fits *fitting) (string, error) {
	unit, err := s.Unit(amountColumns...)
	if err != nil {
		return "", err
	}
	place := s.Name()
	if fits != nil && fits.tallies.Unit != "" {
		if unit != "" && !strings.EqualFold(unit, fits.tallies.Unit) {
			return "", fmt.Errorf("%s: the amounts are in %s, but those of %s are in %s; convert one of them",
				fits.tallies.Name, report.Quote(fits.tallies.Unit), s.Name(), report.Quote(unit))
		}
		unit, place = fits.tallies.Unit, fits.tallies.Name
	}
	if flag := s.opts.Unit; flag != "" && unit != "" && !strings.EqualFold(flag, unit) {
		s.report.Warnf("%s: the amounts are in %s; --unit %s relabels them and converts nothing", place, report.Quote(unit), report.Quote(flag))
	}
	return cmp.Or(s.opts.Unit, unit), nil
}
