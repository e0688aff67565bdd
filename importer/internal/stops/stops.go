// Package stops imports a spreadsheet of stops, with logs of visits and a matrix of legs if
// there are any.
package stops

import (
	"cmp"
	"errors"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/units"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// MaxBytes limits the size of a sheet's file.
const MaxBytes = 256 << 20

// Files are those of an import. Only the sheet is required.
type Files struct {
	Sheet, Matrix *source.File
	History       []*source.File
}

// Result is the routes of a sheet. With a history, it also has each stop's number of visits,
// route after route.
type Result struct {
	Routes []*restockv1.Route
	Visits []int
}

// Import reads the files.
func Import(files Files, opts *restockv1.ImportOptions, out *report.Report) (*Result, error) {
	hold := cargo.Of(opts)
	s := &sheet{files: files, opts: opts, report: out, hold: hold, schema: newSchema(hold, opts.GetFlow()), tables: table.OptionsOf(opts)}
	var err error
	if s.tables.Renames, err = table.NewRenames(opts.GetColumns(), s.schema.Schema, history.NewSchema(hold).Schema); err != nil {
		return nil, report.Usage(err)
	}
	defer s.close()
	groups, err := s.read()
	if err != nil {
		return nil, err
	}
	unit, err := s.capacityUnit(groups[0].hold.Products()[0].Capacity)
	if err != nil {
		return nil, err
	}
	if unit == "" {
		return s.build(groups)
	}
	s.close()
	opts = proto.CloneOf(opts)
	opts.Unit, *out = unit, report.Report{}
	out.Warnf("the amounts are in several units, and the capacity was taken to be in %s; if it is not, give --unit", unit)
	return Import(files, opts, out)
}

// read reads the sheet and the logs. It looks at all of their headers before it gives up.
func (s *sheet) read() ([]*group, error) {
	if err := s.readSheet(); err != nil {
		s.previewLogs()
		return nil, err
	}
	groups, err := s.groups()
	if err = cmp.Or(err, s.checkIdle()); err != nil {
		s.previewLogs()
		return nil, err
	}
	faults := errors.Join(s.checkCapacities(groups), s.checkLegs(groups), s.checkDemand(), s.openLogs(groups))
	if err := errors.Join(s.tables.Renames.Unused(), faults); err != nil || s.log == nil {
		return groups, err
	}
	return groups, s.log.Read()
}

// capacityUnit returns the unit to read the files in again, where they mix units and nothing
// names the capacity's. Its size must then show it.
func (s *sheet) capacityUnit(capacity float64) (string, error) {
	const roomy = 1000
	switch scale, usual := s.tables.Amounts, s.usual(); {
	case s.opts.GetUnit() != "" || s.capacityHasUnit || usual == 0:
	case scale.Mixed():
		return scale.Suiting(capacity, usual)
	case units.Physical(scale.Unit) && (capacity > roomy*usual || capacity < usual/10):
		s.report.Warnf("the amounts are in %s, and so the capacity of %s is too, beside a usual amount of %.3g; if it is in another unit, give --unit",
			scale.Unit, report.Number(capacity), usual)
	}
	return "", nil
}

func (s *sheet) build(groups []*group) (*Result, error) {
	prices, err := s.pricing()
	if err != nil {
		return nil, err
	}
	labels := tour.LabelsOf(s.opts)
	labels.Unit, labels.CostUnit = s.tables.Amounts.Unit, cmp.Or(labels.CostUnit, prices.unit)
	s.tables.Amounts.Explain("amounts", s.report)
	demand, err := s.demand(len(groups) > 1)
	if err != nil {
		return nil, err
	}
	result := &Result{}
	for _, g := range groups {
		t := tour.Tour{ID: g.id, Labels: labels, Hold: g.hold, Depot: g.depot.Place, Source: prices.source, Origin: s.Name()}
		if err := demand.fill(&t, g); err != nil {
			return nil, err
		}
		s.assignRoles(&t, g)
		route, err := t.Route(s.interruptible(prices.of(g)), s.report)
		if err != nil {
			return nil, err
		}
		result.Routes = append(result.Routes, route)
	}
	demand.explain()
	for _, f := range demand.fitted {
		result.Visits = append(result.Visits, f.Visits)
	}
	return result, nil
}

// interruptible stops pricing legs once the import is called off.
func (s *sheet) interruptible(cost legs.Cost) legs.Cost {
	return func(from, to *legs.Place) (float64, error) {
		if err := s.files.Sheet.Err(); err != nil {
			return 0, err
		}
		return cost(from, to)
	}
}
