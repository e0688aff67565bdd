package policy

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/tables"
)

// stop is a PolicyStop in a third of the memory.
type stop struct {
	id, name           string
	location           *restockv1.Location
	tables             []byte // proceed up to the split, and then one_trip
	split, restockLoad int32
	*ways              // shared by neighbours that use the same sites
}

func (s *stop) proceed() tables.Table { return s.tables[:s.split:s.split] }
func (s *stop) oneTrip() tables.Table { return s.tables[s.split:] }

type ways struct {
	detour, roundTrip    way
	unloadOnly, loadOnly *restockv1.SingleErrand
}

func (w *ways) hasErrands() bool { return w.unloadOnly != nil || w.loadOnly != nil }

// way is where a trip calls. It unloads at the tip, if it has one, and does all
// that remains at the site, which is the depot if empty.
type way struct{ tip, site string }

// packer checks a file's stops, and turns them into their smaller form.
type packer struct {
	checker tables.Checker
	builder tables.Builder
	last    *ways
}

func newPacker(file *restockv1.PolicyFile) *packer {
	// The budget admits whatever fits a file as bands, at a byte a breakpoint.
	p := &packer{checker: tables.Checker{Rows: 1, Levels: int(file.Levels), Budget: MaxBytes}}
	if file.Layout == restockv1.Layout_LAYOUT_GOODS_AND_SPACE {
		p.checker.Rows = int(file.Levels) + 1
	}
	return p
}

func (p *packer) pack(s *stop, from *restockv1.PolicyStop) error {
	if from.RestockLoad > uint32(p.checker.Levels) {
		return errors.New("the restock load is above the capacity")
	}
	*s = stop{id: from.Id, name: from.Name, location: from.Location, restockLoad: int32(from.RestockLoad)}
	proceed, err := p.table(from.Proceed, from.ProceedCurves)
	if err != nil {
		return fmt.Errorf("proceed: %w", err)
	}
	oneTrip, err := p.table(from.OneTrip, from.OneTripCurves)
	if err != nil {
		return fmt.Errorf("one_trip: %w", err)
	}
	s.tables, s.split = slices.Concat(proceed, oneTrip), int32(len(proceed))
	if err := cmp.Or(p.checkErrand(from.UnloadOnly), p.checkErrand(from.LoadOnly)); err != nil {
		return fmt.Errorf("a single errand: %w", err)
	}
	w := ways{way{from.DetourTip, from.DetourSite}, way{from.RoundTripTip, from.RoundTripSite}, from.UnloadOnly, from.LoadOnly}
	if p.last == nil || *p.last != w {
		p.last = new(w)
	}
	s.ways = p.last
	return nil
}

func (p *packer) table(bands []*restockv1.Band, curves tables.Table) (tables.Table, error) {
	switch {
	case len(bands) == 0:
		return curves, p.checker.Check(curves)
	case len(curves) > 0:
		return nil, errors.New("there are both bands and curves")
	}
	var free uint64
	for i, band := range bands {
		width, count := uint64(band.GetWidth()), uint64(len(band.GetBreakpoints()))
		if width == 0 || count == 0 || count%width != 0 {
			return nil, fmt.Errorf("band %d does not hold whole rows", i)
		}
		end := uint64(band.FirstRow) + count/width
		if uint64(band.FirstRow) < free || end > uint64(p.checker.Rows) {
			return nil, fmt.Errorf("band %d overlaps another or lies outside the table", i)
		}
		free = end
		for number, rest := int(band.FirstRow), band.Breakpoints; len(rest) > 0; number, rest = number+1, rest[width:] {
			if !row(rest[:width]).risesWithin(uint32(p.checker.Levels)) {
				return nil, fmt.Errorf("band %d has breakpoints out of order or range", i)
			}
			p.builder.Add(number, rest[:width])
		}
	}
	return p.builder.Finish(), nil
}

func (p *packer) checkErrand(errand *restockv1.SingleErrand) error {
	switch {
	case errand == nil:
		return nil
	case p.checker.Rows == 1:
		return errors.New("it needs tables of goods and space")
	}
	return cmp.Or(p.checker.Check(errand.Detour), p.checker.Check(errand.RoundTrip), p.checker.Check(errand.Loads))
}

// tableForm says how a message is to hold the stops' tables.
type tableForm int

const (
	withoutTables tableForm = iota
	asBands
	asCurves
)

func (p *Policy) message(form tableForm) *restockv1.PolicyFile {
	stops, storage := make([]*restockv1.PolicyStop, len(p.stops)), make([]restockv1.PolicyStop, len(p.stops))
	for i := range p.stops {
		s, out := &p.stops[i], &storage[i]
		out.Id, out.Name, out.Location, out.RestockLoad = s.id, s.name, s.location, uint32(s.restockLoad)
		out.DetourTip, out.DetourSite = s.detour.tip, s.detour.site
		out.RoundTripTip, out.RoundTripSite = s.roundTrip.tip, s.roundTrip.site
		switch form {
		case asBands:
			out.Proceed, out.OneTrip = bandsOf(s.proceed()), bandsOf(s.oneTrip())
		case asCurves:
			out.ProceedCurves, out.OneTripCurves = s.proceed(), s.oneTrip()
		}
		if form != withoutTables {
			out.UnloadOnly, out.LoadOnly = s.unloadOnly, s.loadOnly
		}
		stops[i] = out
	}
	return withStops(p.file, stops)
}

func bandsOf(table tables.Table) (bands []*restockv1.Band) {
	for band := range table.Bands() {
		bands = append(bands, &restockv1.Band{FirstRow: uint32(band.FirstRow), Width: uint32(band.Width), Breakpoints: band.Breakpoints})
	}
	return bands
}
