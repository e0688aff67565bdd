package stops

import (
	"fmt"
	"maps"
	"slices"

	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	"github.com/restockd/restock/importer/tour"
)

// pricing is the source of an import's legs.
type pricing struct {
	of   func(*group) legs.Cost
	unit string
}

// pricing takes the matrix if one is given, else the leg columns, else the coordinates.
func (s *sheet) pricing(groups []*group) (pricing, error) {
	hasColumns := slices.ContainsFunc(legColumns, s.filled)
	if err := s.needDepots(groups, s.opts.Matrix != "" || !hasColumns && s.filled(latColumn)); err != nil {
		return pricing{}, err
	}
	switch {
	case s.opts.Matrix != "":
		if hasColumns {
			s.report.Warnf("%s: --matrix replaces the leg columns", s.Name())
		}
		return s.matrixPricing()
	case hasColumns && !s.Has(toDepotColumn):
		return pricing{}, s.Missing(toDepotColumn, "though other legs have columns (to leave one unread, give --column to_next=)")
	case hasColumns:
		s.report.Notef("legs: the leg columns of %s", s.Name())
		unit, err := s.Unit(slices.AppendSeq(slices.Clone(legColumns), maps.Values(s.siteColumns))...)
		return pricing{of: s.columnCost, unit: unit}, err
	case s.filled(latColumn):
		s.report.Notef("legs: great-circle distance in km, times a road factor of %s", report.Number(s.opts.RoadFactor))
		return pricing{of: func(*group) legs.Cost { return legs.GreatCircle(s.opts.RoadFactor) }, unit: "km"}, nil
	}
	return pricing{}, fmt.Errorf("%s: nothing gives the legs; add the columns lat and lon, or to_depot and to_next, "+
		"or give --matrix; name your own headers with --column lat=HEADER", s.Name())
}

func (s *sheet) matrixPricing() (pricing, error) {
	matrix, err := legs.ReadMatrix(s.opts.Matrix, s.opts.MatrixOptions, s.report)
	if err != nil {
		return pricing{}, err
	}
	listed := make([]*legs.Place, len(s.rows))
	for i, r := range s.rows {
		listed[i] = r.Place
	}
	cost, err := matrix.Match(listed, s.report)
	return pricing{of: func(*group) legs.Cost { return cost }, unit: matrix.Unit}, err
}

// bindSiteColumns finds each site's to_SITE and from_SITE, and reports whether there are any.
func (s *sheet) bindSiteColumns() bool {
	tried := map[string]bool{}
	for _, r := range s.rows {
		if r.role != site || tried[r.ID] || table.Key(r.ID) == "" {
			continue
		}
		tried[r.ID] = true
		for _, name := range []string{"to_" + r.ID, "from_" + r.ID} {
			if column := number(name); s.Add(column, name) {
				s.siteColumns[name], s.numeric = column, append(s.numeric, column)
			}
		}
	}
	return len(s.siteColumns) > 0
}

// columnCost reads a route's legs from its customers' rows. A way back that has no cell
// costs what the way out does.
func (s *sheet) columnCost(g *group) legs.Cost {
	rows := map[*legs.Place]*row{}
	for _, r := range g.customers {
		rows[r.Place] = r
	}
	last := g.customers[len(g.customers)-1]
	home, _ := last.value(toDepotColumn)
	if onward, given := last.value(toNextColumn); given && onward != home && onward != 0 {
		s.report.Warnf("%s: left out, since %s is the last stop; its way home is to_depot", s.At(last.number, toNextColumn), last.Place)
	}
	return func(from, to *legs.Place) (float64, error) {
		r, other, outward := rows[from], to, true
		if r == nil {
			r, other, outward = rows[to], from, false
		}
		name, out, back := "to_"+other.ID, s.siteColumns["to_"+other.ID], s.siteColumns["from_"+other.ID]
		switch {
		case rows[other] != nil:
			name, out = toNextColumn.Name, toNextColumn
		case other == g.depot.Place:
			name, out, back = toDepotColumn.Name, toDepotColumn, fromDepotColumn
		}
		if x, given := r.value(back); given && !outward {
			return x, nil
		}
		// A depot row's own to_next is the way to the first stop.
		if x, given := g.depot.value(toNextColumn); given && from == g.depot.Place && r == g.customers[0] && g.depot.route == r.route && g.depot.number < r.number {
			return x, nil
		}
		if x, given := r.value(out); given {
			return x, nil
		}
		if !s.Has(out) {
			return 0, legs.Missing(r.Origin, from, to, "no column is headed "+name)
		}
		return 0, legs.Missing(s.At(r.number, out), from, to, "the cell is empty")
	}
}

// needDepots gives each route without a depot row a bare depot, unless the legs need the row.
func (s *sheet) needDepots(groups []*group, needsRow bool) error {
	for _, g := range groups {
		if g.depot != nil {
			continue
		}
		if needsRow {
			return s.errorf(g.own[0], idColumn, "route %s has no depot row; give a row the id or type \"depot\", or name its id with --depot", report.Quote(g.id))
		}
		g.depot = &row{Place: &legs.Place{ID: tour.DepotID}, role: depot}
	}
	return nil
}
