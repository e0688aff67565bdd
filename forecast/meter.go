package forecast

import (
	"slices"

	"github.com/restockd/restock/internal/roads"
)

// outcome is how one day went. Site visits are those between the first customer and the last.
type outcome struct{ cost, siteVisits, shortStops float64 }

// meter prices the places that a vehicle goes to, as the solver would.
type meter struct {
	outcome
	roads      *roads.Map
	reloadCost float64
	// from is the last customer, or the start; sites have been called at since.
	from  roads.Place
	sites []roads.Place
}

func newMeter(m *roads.Map, reloadCost float64) *meter {
	return &meter{roads: m, reloadCost: reloadCost, from: m.Origin()}
}

// goTo drives to a place. Going to where the vehicle stands costs nothing.
func (m *meter) goTo(place roads.Place) {
	at := m.from
	if len(m.sites) > 0 {
		at = m.sites[len(m.sites)-1]
	}
	switch {
	case place == at:
	case m.roads.Customer(place) == nil:
		m.sites = append(m.sites, place)
	default:
		if m.roads.Customer(m.from) != nil {
			m.siteVisits += float64(len(m.sites))
		}
		m.pay(place, func(errand roads.Errand) roads.Way { return m.roads.Way(m.from, place, errand) })
	}
}

// park drives home, and returns how the day went.
func (m *meter) park() outcome {
	if last := len(m.sites) - 1; last >= 0 && m.sites[last] == roads.Depot {
		m.sites = m.sites[:last]
	}
	m.pay(roads.Depot, func(errand roads.Errand) roads.Way { return m.roads.Home(m.from, errand) })
	return m.outcome
}

// pay prefers a way that the route knows, since that may have a price but no legs.
func (m *meter) pay(to roads.Place, wayFor func(roads.Errand) roads.Way) {
	defer func() { m.from, m.sites = to, m.sites[:0] }()
	for errand := range roads.Both + 1 {
		if way := wayFor(errand); way.Exists() && slices.Equal(way.Sites(), m.sites) {
			m.cost += way.Cost
			return
		}
	}
	at := m.from
	for _, site := range m.sites {
		m.cost, at = m.cost+m.roads.Cost(at, site)+m.reloadCost, site
	}
	m.cost += m.roads.Cost(at, to)
}
