package stops

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/units"
	"github.com/restockd/restock/importer/internal/words"
)

// pricing is the source of an import's legs.
type pricing struct {
	source tour.Source
	of     func(*group) legs.Cost
	unit   string
}

// legSource is the matrix if one is given, else the leg columns, else the coordinates.
func (s *sheet) legSource() tour.Source {
	switch {
	case s.files.Matrix != nil:
		return tour.Matrix
	case s.filled(toDepotColumn) || s.filled(fromDepotColumn) || s.filled(toNextColumn) || !s.located():
		return tour.Columns
	}
	return tour.Coordinates
}

func (s *sheet) located() bool { return slices.ContainsFunc(s.rows, (*row).hasPoint) }

// checkLegs refuses a sheet whose legs cannot be known. It gives each route without a depot
// row a bare depot, if the legs do without the row.
func (s *sheet) checkLegs(groups []*group) error {
	source, t := s.legSource(), groups[0].customers[0].in
	switch {
	case source != tour.Columns || s.filled(toDepotColumn) || s.filled(fromDepotColumn):
	case slices.ContainsFunc(legColumns, s.filled):
		return fmt.Errorf("%w; to go by the coordinates instead, give --column to_next=", t.Missing(toDepotColumn, "though other legs have columns"))
	case slices.ContainsFunc(t.Headers(), func(header string) bool { return words.Mentions(header, "address") }):
		return fmt.Errorf("%s: nothing gives the legs, since addresses are not geocoded; look up their coordinates with a geocoder such as Nominatim, "+
			"and add the columns lat and lon; or add the columns to_depot and to_next; or give --matrix, a table of distances from your route planner or from OSRM", s.Name())
	default:
		return fmt.Errorf("%s: nothing gives the legs; add the columns lat and lon, or to_depot and to_next; "+
			"or give --matrix; name your own headers with --column lat=HEADER --column lon=HEADER", s.Name())
	}
	for _, g := range groups {
		if g.depot == nil && source != tour.Columns {
			return g.own[0].errorf(idColumn, "route %s has no depot row; give a row the id or type \"depot\"; or name its id with --depot, or its place with --depot-at LAT,LON", report.Quote(g.id))
		}
		g.depot = cmp.Or(g.depot, &row{Place: &legs.Place{ID: tour.DepotID, Origin: s.Name()}, in: t, role: depot})
	}
	return nil
}

func (s *sheet) pricing() (pricing, error) {
	source := s.legSource()
	if source != tour.Columns && slices.ContainsFunc(legColumns, s.filled) {
		s.report.Warnf("%s: the leg columns were not used, since there is a matrix or none is headed to_depot", s.Name())
	}
	switch source {
	case tour.Matrix:
		return s.matrixPricing()
	case tour.Columns:
		s.report.Notef("legs: the leg columns of %s", s.Name())
		scale, label := s.tables.Legs, s.opts.GetCostUnit()
		scale.Explain("legs", s.report)
		if factor, _ := units.Factor(scale.Unit, label); scale.Unit != "" && label != "" && factor != 1 {
			s.report.Warnf("%s: the legs are in %s, and are labelled %s without being converted; check --cost-unit", s.Name(), scale.Unit, report.Quote(label))
		}
		return pricing{source, s.columnCost, scale.Unit}, nil
	}
	factor := cmp.Or(s.opts.GetRoadFactor(), legs.DefaultRoadFactor)
	s.report.Notef("legs: great-circle distance in km, times a road factor of %s", report.Number(factor))
	return pricing{source, func(*group) legs.Cost { return legs.GreatCircle(factor) }, "km"}, nil
}

func (s *sheet) matrixPricing() (pricing, error) {
	matrix, err := legs.ReadMatrix(s.files.Matrix, legs.OptionsOf(s.opts), s.report)
	if err != nil {
		return pricing{}, err
	}
	var listed []*legs.Place
	for i, r := range s.rows {
		if i == 0 || r.index != s.rows[i-1].index { // a stop is listed once for all its days
			listed = append(listed, r.Place)
		}
	}
	cost, err := matrix.Match(listed, s.report)
	return pricing{tour.Matrix, func(*group) legs.Cost { return cost }, matrix.Unit}, err
}
