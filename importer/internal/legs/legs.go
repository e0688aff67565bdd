// Package legs prices the way between two places: from a matrix, or from coordinates.
package legs

import (
	"fmt"
	"math"

	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// EarthRadius is the mean radius, in kilometres.
	EarthRadius = 6371.0088
	// DefaultRoadFactor is how much longer than the great circle a road is taken to be.
	DefaultRoadFactor = 1.3
)

// Place is a depot, a site or a stop.
type Place struct {
	ID, Name string
	Location *restockv1.Location
	// Origin is the file and row that it came from.
	Origin string
}

func (p *Place) String() string {
	if p.Name == "" || p.Name == p.ID {
		return report.Quote(p.ID)
	}
	return fmt.Sprintf("%s (%s)", report.Quote(p.ID), p.Name)
}

// Cost returns the cost of driving from one place to another. An error names both.
type Cost func(from, to *Place) (float64, error)

// Missing returns the error for a leg that a file does not give.
func Missing(where string, from, to *Place, why string) error {
	return &missing{where, why, from, to}
}

// missing is put into words only if it is shown, since a matrix may have millions of gaps.
type missing struct {
	where, why string
	from, to   *Place
}

func (m *missing) Error() string {
	return fmt.Sprintf("%s: no leg from %s to %s: %s", m.where, m.from, m.to, m.why)
}

// GreatCircle prices a leg at so much a kilometre of great circle, to three decimals.
func GreatCircle(perKilometre float64) Cost {
	return func(from, to *Place) (float64, error) {
		for _, end := range []*Place{from, to} {
			if end.Location == nil {
				return 0, Missing(end.Origin, from, to, end.String()+" has no coordinates")
			}
		}
		return math.Round(Kilometres(from.Location, to.Location)*perKilometre*1000) / 1000, nil
	}
}

// Kilometres returns the great-circle distance.
func Kilometres(a, b *restockv1.Location) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.GetLat()-a.GetLat())*radians/2), math.Sin((b.GetLon()-a.GetLon())*radians/2)
	haversine := north*north + math.Cos(a.GetLat()*radians)*math.Cos(b.GetLat()*radians)*east*east
	return 2 * EarthRadius * math.Asin(math.Sqrt(min(1, max(0, haversine))))
}

// Swapped returns a location with its latitude and longitude exchanged.
func Swapped(l *restockv1.Location) *restockv1.Location {
	return &restockv1.Location{Lat: l.GetLon(), Lon: l.GetLat()}
}
