package roads

import (
	"math"
	"sync"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// estimates is worked out when a leg is first missed, which most routes never do.
type estimates struct {
	once sync.Once
	// points are the located places on the unit sphere.
	points [][3]float64
	// scale turns an angle into a cost. It is 0 if no given leg joins two locations.
	scale float64

	chains chains
}

func (m *Map) estimate(from, to Place) float64 {
	if m.byLocation(from, to) {
		return m.estimates.scale * m.angle(from, to)
	}
	cost := m.chain(from, to)
	if math.IsInf(cost, 1) && from != Depot && to != Depot {
		// One end has only a location, and the other only legs.
		return m.Cost(from, Depot) + m.Cost(Depot, to)
	}
	return cost
}

func (m *Map) byLocation(from, to Place) bool {
	if m.places[from].location == nil || m.places[to].location == nil {
		return false
	}
	m.estimates.once.Do(m.fitScale)
	return m.estimates.scale > 0
}

// fitScale makes the estimates of the given legs add up to what those cost.
func (m *Map) fitScale() {
	e := &m.estimates
	e.points = make([][3]float64, m.Len())
	for i, at := range m.places {
		e.points[i] = onSphere(at.location)
	}
	var costs, angles float64
	add := func(from, to Place) {
		if cost, ok := m.given(from, to); ok && m.places[from].location != nil && m.places[to].location != nil {
			costs, angles = costs+cost, angles+m.angle(from, to)
		}
	}
	listed := m.listed()
	for _, from := range listed {
		for _, to := range listed {
			add(from, to)
		}
	}
	for from, to := range m.customerLegs {
		if m.places[from].row < 0 || m.places[to].row < 0 {
			add(from, to)
		}
	}
	if angles > 0 {
		e.scale = costs / angles
	}
}

// listed returns the places that the matrix has.
func (m *Map) listed() (places []Place) {
	for i, at := range m.places {
		if at.row >= 0 {
			places = append(places, Place(i))
		}
	}
	return places
}

// customerLegs yields the legs that customers may give.
func (m *Map) customerLegs(yield func(from, to Place) bool) {
	for at := Place(1); int(at) <= m.Customers(); at++ {
		next := m.places[at].next
		if !yield(at, Depot) || !yield(Depot, at) || next > Depot && !yield(at, next) {
			return
		}
	}
}

func onSphere(at *restockv1.Location) [3]float64 {
	sinLat, cosLat := math.Sincos(at.GetLat() * math.Pi / 180)
	sinLon, cosLon := math.Sincos(at.GetLon() * math.Pi / 180)
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// angle is the great circle between two located places, in radians.
func (m *Map) angle(from, to Place) float64 {
	a, b := &m.estimates.points[from], &m.estimates.points[to]
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return 2 * math.Asin(min(math.Sqrt(x*x+y*y+z*z)/2, 1))
}
