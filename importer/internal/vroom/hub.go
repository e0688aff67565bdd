package vroom

import (
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/tour"
)

// findHub looks for one place at which each of a trip's shipments starts or ends. VROOM has no
// reloads, so that is how its users plan several trips a day. The shipments are then plain
// deliveries and pickups, and the steps at the hub are visits to a site.
func (p *plan) findHub(t *trip) {
	var shipments []*shipment
	for _, c := range t.calls {
		if c.task != nil && c.task.shipment != nil && !slices.Contains(shipments, c.task.shipment) {
			shipments = append(shipments, c.task.shipment)
		}
	}
	if shipments == nil || slices.ContainsFunc(shipments, func(s *shipment) bool { return p.places[&s.Pickup] == nil || p.places[&s.Delivery] == nil }) {
		return
	}
	for _, hub := range []*legs.Place{t.depot, p.places[&shipments[0].Delivery], p.places[&shipments[0].Pickup]} {
		at := func(end *task) bool { return p.places[end] != nil && p.samePlace(p.places[end], hub) }
		apart := func(s *shipment) bool { return at(&s.Pickup) == at(&s.Delivery) }
		// Any one shipment starts somewhere, so it takes two to show a hub.
		uses := 0
		for i := range p.Shipments {
			if !apart(&p.Shipments[i]) {
				uses++
			}
		}
		if !slices.ContainsFunc(shipments, apart) && (hub == t.depot || uses > 1) {
			p.setHub(t, hub, at)
			return
		}
	}
}

func (p *plan) setHub(t *trip, place *legs.Place, at func(*task) bool) {
	switch {
	case place == t.depot:
		t.hub = place
	case t.end != nil && p.samePlace(place, t.end):
		t.hub = t.end
	default:
		t.hub = &legs.Place{ID: "site", Name: place.Name, Location: place.Location, Origin: place.Origin}
		if i, ok := p.indexes[place]; ok {
			p.indexes[t.hub] = i
		}
	}
	for i, c := range t.calls {
		if c.task != nil && c.task.shipment != nil && at(c.task) {
			t.calls[i].Place, t.calls[i].task = t.hub, nil
		}
	}
}

// addHub makes a site of the hub. It does what the shipments need, and the depot does the rest.
func (p *plan) addHub(whole *tour.Tour, t *trip) {
	if t.hub == nil {
		return
	}
	var loads, unloads, jobsLoad, jobsUnload bool
	for _, c := range t.calls {
		switch {
		case c.task == nil:
		case c.task.shipment != nil:
			loads, unloads = loads || c.step.Type == "delivery", unloads || c.step.Type == "pickup"
		default:
			positive := func(x float64) bool { return x > 0 }
			jobsLoad, jobsUnload = jobsLoad || slices.ContainsFunc(c.task.Delivery, positive), jobsUnload || slices.ContainsFunc(c.task.Pickup, positive)
		}
	}
	p.report.Notef("%s: every shipment starts or ends at %s, so each is a delivery from there or a pickup to there", t.origin, t.hub)
	if t.hub == t.depot {
		return
	}
	site := tour.Site{Place: t.hub}
	switch {
	case !loads:
		site.Does, whole.DepotDoes = tour.Unloads, tour.Loads
	case !unloads:
		site.Does, whole.DepotDoes = tour.Loads, tour.Unloads
	}
	if loads && unloads || loads && jobsLoad || unloads && jobsUnload {
		whole.DepotDoes = ""
		p.report.Warnf("%s: the depot and %s both handle the same kind of load, and the vehicle may use either for any of it", t.origin, t.hub)
	}
	if whole.Sites = []tour.Site{site}; site.Does != "" && t.end != nil && t.end != t.hub {
		whole.End = nil
		p.report.Warnf("%s: a route with such a site ends at its depot, so the vehicle's own end was left out", t.origin)
	}
}
