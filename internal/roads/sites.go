package roads

import (
	"fmt"
	"slices"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxChoices bounds the search for a pair of sites, which tries every pair.
const maxChoices = 100

// Errand is what a trip is for, and what a site can do. Errands combine with |.
type Errand uint8

// The zero Errand is to do nothing.
const (
	Unload Errand = 1 << iota // leave the collected material
	Load                      // take goods on, or give them back
	Both   = Unload | Load
)

// Covers reports whether e includes all of another errand.
func (e Errand) Covers(other Errand) bool { return e&other == other }

var roles = map[string]Errand{"": Both, "both": Both, "unload": Unload, "load": Load}

// Does says what can be done at a place: nothing, at a customer.
func (m *Map) Does(at Place) Errand { return m.places[at].does }

// AllDoBoth reports whether every site both unloads and loads, so that errands make no difference.
func (m *Map) AllDoBoth() bool { return !m.split }

// Origin is the site where the day starts.
func (m *Map) Origin() Place { return m.start }

// readSites adds the listed sites, and those that only a detour or a round trip names.
func (m *Map) readSites() error {
	for i, site := range m.route.GetSites() {
		does, ok := roles[site.GetDoes()]
		if !ok {
			return fault.InvalidRoute.Fieldf(fmt.Sprintf("sites[%d].does", i), "must be unload, load or both, not %.40q", site.GetDoes())
		}
		at := m.site(site.GetId())
		m.places[at].location, m.places[at].does = site.GetLocation(), does
		m.free, m.split = m.free || site.GetDoes() != "", m.split || does != Both
	}
	for at := 1; at <= m.Customers(); at++ {
		for _, via := range [...]*restockv1.Via{m.places[at].customer.Detour, m.places[at].customer.RoundTrip} {
			if via != nil {
				m.site(via.Site)
			}
		}
	}
	if id := m.route.GetStartSite(); id != "" {
		var ok bool
		if m.start, ok = m.sites[id]; !ok {
			return fault.InvalidRoute.Fieldf("start_site", "%.140q is not one of the sites", id)
		}
	}
	return nil
}

func (m *Map) site(id string) Place {
	at, ok := m.sites[id]
	if !ok {
		at = Place(len(m.places))
		m.sites[id], m.places = at, append(m.places, place{id: id, row: -1, does: Both})
	}
	return at
}

// findChoices lists the sites that a way may use. A route without legs or roles
// names the site of each way, so only those that it uses somewhere are known to be open to it.
func (m *Map) findChoices() error {
	if !m.reachable(m.start) {
		return fault.InvalidRoute.Fieldf("start_site", "the legs of %q are unknown; give it a row in legs, or a location", m.ID(m.start))
	}
	if !m.free {
		m.choices = m.usedSites()
		return nil
	}
	if len(m.sites) > maxChoices {
		return fault.RouteTooLarge.Fieldf("sites", "there are %d; with legs or does, the limit is %d", len(m.sites), maxChoices)
	}
	m.choices = []Place{Depot}
	for at := Place(m.Customers() + 1); int(at) < m.Len(); at++ {
		if m.reachable(at) {
			m.choices = append(m.choices, at)
		}
	}
	return nil
}

func (m *Map) usedSites() []Place {
	used := make([]Place, 0, 1)
	use := func(via *restockv1.Via) {
		if at := m.sites[via.GetSite()]; len(used) < maxChoices && !slices.Contains(used, at) {
			used = append(used, at) // no way named reads as the depot
		}
	}
	for _, at := range m.places[1 : 1+m.Customers()] {
		if use(at.customer.RoundTrip); at.next != Depot {
			use(at.customer.Detour)
		}
	}
	slices.Sort(used)
	return used
}

// Unreachable lists the sites that are never chosen, because none of their legs is known.
func (m *Map) Unreachable() (ids []string) {
	for at := Place(m.Customers() + 1); m.free && int(at) < m.Len(); at++ {
		if !slices.Contains(m.choices, at) {
			ids = append(ids, m.ID(at))
		}
	}
	return ids
}

// Needs says what a route's trips are for: loading if any customer has a law for
// deliveries, and unloading if any has one for pickups.
func Needs(customers ...*restockv1.Customer) (needs Errand) {
	for _, customer := range customers {
		if mayBePositive(customer.GetDelivery()) || len(customer.GetDeliveries()) > 0 {
			needs |= Load
		}
		if mayBePositive(customer.GetPickup()) || len(customer.GetPickups()) > 0 {
			needs |= Unload
		}
		for _, outcome := range customer.GetJoint() {
			if outcome.GetDelivery() > 0 {
				needs |= Load
			}
			if outcome.GetPickup() > 0 {
				needs |= Unload
			}
		}
	}
	return needs
}

func mayBePositive(law *restockv1.Law) bool {
	fixed, isFixed := law.GetKind().(*restockv1.Law_Fixed)
	return law != nil && (!isFixed || fixed.Fixed > 0)
}
