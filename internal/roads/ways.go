package roads

import (
	"math"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Way leads from one place to another through no site, one or two.
type Way struct {
	// Cost includes the route's reload_cost for each site. It is infinite if no site can do the errand.
	Cost float64

	driving float64
	sites   [2]Place
	count   int
	named   bool // by a detour or a round trip, which gives its cost too
}

// Sites lists the sites on the way. Of two, the first unloads and the second loads.
func (w Way) Sites() []Place { return w.sites[:w.count] }

// Exists reports whether some site can do the errand.
func (w Way) Exists() bool { return !math.IsInf(w.Cost, 1) }

func (m *Map) through(driving float64, sites ...Place) Way {
	w := Way{Cost: driving + float64(float64(len(sites))*m.route.GetReloadCost()), driving: driving}
	w.count = copy(w.sites[:], sites)
	return w
}

// Way is the cheapest way from one customer to another that does an errand; from a
// customer to itself, that is a round trip. A site that the route names for just
// this trip is used if it can do the errand, even where another is cheaper.
func (m *Map) Way(from, to Place, errand Errand) Way {
	if errand == 0 {
		return m.through(m.Cost(from, to))
	}
	if customer := m.Customer(from); customer != nil && (from == to || m.places[from].next == to && to != Depot) {
		via := customer.Detour
		if from == to {
			via = customer.RoundTrip
		}
		switch {
		case via != nil && m.Does(m.sites[via.Site]).Covers(errand):
			return m.named(via)
		case !m.free && int(from) <= len(m.route.GetCustomers()):
			return m.through(m.Cost(from, Depot)+m.Cost(Depot, to), Depot)
		}
	}
	return m.cheapest(from, to, errand)
}

// Start is the cheapest way from the day's first site to a customer, for a vehicle
// that must load if the errand says so.
func (m *Map) Start(to Place, errand Errand) Way {
	return m.Way(m.start, to, errand&Load&^m.Does(m.start))
}

// Home is the cheapest way from a customer to the depot, for a vehicle that must
// unload if the errand says so. A site that the route's last customer names for the
// way home is a duty, whichever customer comes last.
func (m *Map) Home(from Place, errand Errand) Way {
	errand &= Unload
	last := from
	if m.places[from].next != Depot || m.Customer(from).GetDetour() == nil {
		last = Place(len(m.route.GetCustomers()))
	}
	if via := m.Customer(last).GetDetour(); via != nil {
		switch site := m.sites[via.Site]; {
		case !m.Does(site).Covers(errand):
		case from == last:
			return m.named(via)
		case site != Depot:
			return m.through(m.Cost(from, site)+m.Cost(site, Depot), site)
		}
	}
	return m.Way(from, Depot, errand&^m.Does(Depot))
}

func (m *Map) named(via *restockv1.Via) Way {
	w := m.through(via.GetCost(), m.sites[via.Site])
	w.named = true
	return w
}

// cheapest prefers one site to two, and an earlier site to a later one.
func (m *Map) cheapest(from, to Place, errand Errand) Way {
	best := Way{Cost: math.Inf(1)}
	try := func(w Way) {
		if w.Cost < best.Cost {
			best = w
		}
	}
	for _, site := range m.choices {
		if m.Does(site).Covers(errand) {
			try(m.through(m.Cost(from, site)+m.Cost(site, to), site))
		}
	}
	if errand != Both {
		return best
	}
	// Unloading comes first, since it makes the room for the goods.
	for _, tip := range m.choices {
		out := m.Cost(from, tip)
		if !m.Does(tip).Covers(Unload) || out >= best.Cost {
			continue
		}
		for _, store := range m.choices {
			if m.Does(store).Covers(Load) && m.Does(tip)&m.Does(store) != Both {
				try(m.through(out+m.Cost(tip, store)+m.Cost(store, to), tip, store))
			}
		}
	}
	return best
}
