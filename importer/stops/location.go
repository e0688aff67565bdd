package stops

import (
	"math"
	"slices"

	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// locate gives a row its location, if it has one.
func (s *sheet) locate(r *row) error {
	lat, hasLat := r.value(latColumn)
	lon, hasLon := r.value(lonColumn)
	switch {
	case !hasLat && !hasLon:
		return nil
	case !s.Has(latColumn):
		return s.Missing(latColumn, "though one is lon")
	case !s.Has(lonColumn):
		return s.Missing(lonColumn, "though one is lat")
	case !hasLat:
		return s.errorf(r, latColumn, "the latitude is missing")
	case !hasLon:
		return s.errorf(r, lonColumn, "the longitude is missing")
	case math.Abs(lat) > 90 && math.Abs(lat) <= 180 && math.Abs(lon) <= 90:
		return s.errorf(r, latColumn, "%s is not a latitude; if the two columns are swapped, give --column lat=%s --column lon=%s",
			report.Number(lat), report.Quote(s.Header(lonColumn)), report.Quote(s.Header(latColumn)))
	case math.Abs(lat) > 90:
		return s.errorf(r, latColumn, "%s is not a latitude, which lies between -90 and 90 degrees", report.Number(lat))
	case math.Abs(lon) > 180:
		return s.errorf(r, lonColumn, "%s is not a longitude, which lies between -180 and 180 degrees", report.Number(lon))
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
			return s.errorf(r, latColumn, "%s lies at 0, 0, which is what a geocoder writes when it finds nothing", r.Place)
		case legs.Kilometres(centre, legs.Swapped(r.Location)) < min(reach, away/times):
			return s.errorf(r, latColumn, "%s lies %.0f km from the other stops, but among them if its latitude and longitude are swapped; correct the row", r.Place, away)
		default:
			s.report.Warnf("%s: %s lies %.0f km from the other stops; check its coordinates", s.At(r.number, latColumn), r.Place, away)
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
