package stops

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// findPoints settles which columns hold the coordinates: two, or one with both.
func (s *sheet) findPoints(t *table.Table) {
	isPoint := func(text string) bool {
		_, _, ok := table.ParsePoint(text, false)
		return ok && len(fraction.FindAllString(text, 2)) == 2
	}
	for _, half := range []*table.Column{latColumn, lonColumn} {
		// "Länge" is also a length, and a column headed lat may hold both.
		spelt := strings.HasPrefix(words.Key(t.Header(half)), half.Name) || t.Chosen(half)
		if t.Has(latColumn) != t.Has(lonColumn) && (!spelt || t.Mostly(t.Position(half), isPoint)) {
			t.Drop(half)
		}
	}
	switch {
	case t.Chosen(pointColumn):
	case t.Has(latColumn):
		t.Drop(pointColumn)
	default:
		if t.Mostly(t.Position(sequenceColumn), isPoint) { // "Position"
			t.Drop(sequenceColumn)
		}
		t.Find(pointColumn, func(i int) bool { return t.Mostly(i, isPoint) })
	}
}

var fraction = regexp.MustCompile(`\d[.,]\d|\d ?[°º]`)

// readPoint reads a cell that has both coordinates.
func (s *sheet) readPoint(r *row) error {
	text := r.in.Text(pointColumn)
	if strings.Trim(text, "-–—") == "" {
		return nil
	}
	parts := words.Split(r.in.Header(pointColumn))
	first := func(meaning string) int {
		return slices.IndexFunc(parts, func(word string) bool { return words.Mentions(word, meaning) })
	}
	lonFirst := first("lon") >= 0 && first("lon") < first("lat") || slices.Contains([]string{"xy", "lonlat", "lnglat"}, strings.Join(parts, ""))
	lat, lon, ok := table.ParsePoint(text, lonFirst)
	if !ok {
		return r.errorf(pointColumn, "%s is not a latitude and a longitude; write them like 52.37, 4.89", report.Quote(text))
	}
	r.numbers = slices.Insert(r.numbers, 0, numberCell{latColumn, lat}, numberCell{lonColumn, lon})
	return nil
}

// locate gives a row its location, if it has one.
func (s *sheet) locate(r *row) error {
	lat, hasLat := r.value(latColumn)
	lon, hasLon := r.value(lonColumn)
	switch {
	case !hasLat && !hasLon:
		return nil
	case !hasLat && !r.in.Has(latColumn):
		return r.in.Missing(latColumn, "though one is lon")
	case !hasLon && !r.in.Has(lonColumn):
		return r.in.Missing(lonColumn, "though one is lat")
	case !hasLat:
		return r.errorf(latColumn, "the latitude is missing")
	case !hasLon:
		return r.errorf(lonColumn, "the longitude is missing")
	case math.Abs(lat) > 90 && math.Abs(lat) <= 180 && math.Abs(lon) <= 90 && r.in.Has(latColumn):
		return r.errorf(latColumn, "%s is not a latitude; if the two columns are swapped, give --column lat=%s --column lon=%s",
			report.Number(lat), report.Quote(r.in.Header(lonColumn)), report.Quote(r.in.Header(latColumn)))
	case math.Abs(lat) > 90:
		return r.errorf(latColumn, "%s is not a latitude, which lies between -90 and 90 degrees", report.Number(lat))
	case math.Abs(lon) > 180:
		return r.errorf(lonColumn, "%s is not a longitude, which lies between -180 and 180 degrees", report.Number(lon))
	}
	r.Location = &restockv1.Location{Lat: lat, Lon: lon}
	return nil
}

// checkLocations looks for a place that lies far from the rest of its route.
func (s *sheet) checkLocations(rows []*row) error {
	const (
		least = 3
		far   = 100 // km, and
		times = 20  // as far as is usual on the route
	)
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r == nil || r.Location == nil })
	if len(rows) < least {
		return nil
	}
	centre := &restockv1.Location{
		Lat: median(rows, func(r *row) float64 { return r.Location.GetLat() }),
		Lon: median(rows, func(r *row) float64 { return r.Location.GetLon() }),
	}
	reach := max(far, times*median(rows, func(r *row) float64 { return legs.Kilometres(centre, r.Location) }))
	for _, r := range rows {
		switch away := legs.Kilometres(centre, r.Location); {
		case away <= reach:
		case r.Location.GetLat() == 0 && r.Location.GetLon() == 0:
			return r.errorf(latColumn, "%s lies at 0, 0, which is what a geocoder writes when it finds nothing", r.Place)
		case legs.Kilometres(centre, legs.Swapped(r.Location)) < min(reach, away/times):
			return r.errorf(latColumn, "%s lies %.0f km from the other stops, but among them if its latitude and longitude are swapped; correct the row", r.Place, away)
		default:
			s.report.Warnf("%s: %s lies %.0f km from the other stops; check its coordinates", r.in.At(r.number, latColumn), r.Place, away)
		}
	}
	return nil
}

func median(rows []*row, of func(*row) float64) float64 {
	values := make([]float64, len(rows))
	for i, r := range rows {
		values[i] = of(r)
	}
	slices.Sort(values)
	return values[len(values)/2]
}
