package roads

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Day says which route to derive.
type Day struct {
	// At is where the vehicle stands; empty before the day starts. A customer becomes
	// the route's first, to be reported as usual. At a site, the route starts there.
	At string
	// Stops are the customers still to visit, in order.
	Stops []string
	// KeepLegs keeps the matrix between the day's places, if the route has one, for a
	// result from which days will be derived in turn.
	KeepLegs bool
}

// Derive returns the route of a day, and warnings of the legs that were estimated.
// The result and its customers are new messages, whose fields the caller may
// replace. What those point to, such as laws, is shared with the original.
func (m *Map) Derive(day Day) (route *restockv1.Route, warnings []string, err error) {
	start, stops, err := m.resolve(day)
	if err != nil {
		return nil, nil, err
	}
	route = shallowCopy(m.route)
	route.Customers, route.Legs, route.StartSite = make([]*restockv1.Customer, len(stops)), nil, ""
	if start != Depot {
		route.StartSite = m.ID(start)
	}
	// A detour or a round trip can name one site. Anything more takes the matrix.
	if m.split || start != Depot || day.KeepLegs && m.route.GetLegs() != nil {
		route.Legs = m.Legs(m.placesOf(route, start, stops))
	} else if m.free {
		route.Sites = withoutRoles(route.Sites)
	}

	d := deriving{Map: m, guesses: m.Guesses(), hasLegs: route.Legs != nil}
	for _, at := range stops {
		d.errand |= Needs(m.Customer(at))
	}
	if m.split && day.At != "" && d.errand != Both && Needs(m.route.GetCustomers()...) == Both {
		// What the earlier stops left on board must still go to a site that takes it.
		route.CarriesBoth = true
	}
	if !m.split || route.CarriesBoth {
		d.errand = Both
	}
	d.guesses.AddLeg(start, stops[0])
	for i, at := range stops {
		next := Depot
		if i+1 < len(stops) {
			next = stops[i+1]
		}
		route.Customers[i] = d.customer(at, next)
	}
	return route, d.guesses.Warnings(), nil
}

func (m *Map) resolve(day Day) (start Place, stops []Place, err error) {
	start, stops = m.start, make([]Place, 0, len(day.Stops)+1)
	if day.At != "" {
		switch at, ok := m.Find(day.At); {
		case !ok:
			return 0, nil, fault.CustomerNotFound.Fieldf("at", "route %q has no customer or site %.140q", m.route.GetId(), day.At)
		case m.Customer(at) != nil:
			stops = append(stops, at)
		case !m.reachable(at):
			return 0, nil, fault.InvalidRequest.Fieldf("at", "the legs of %q are unknown; give it a row in the route's legs, or a location", day.At)
		default:
			start = at
		}
	}
	seen := make([]bool, m.Len())
	for i, id := range day.Stops {
		switch at, ok := m.customers[id]; {
		case !ok:
			return 0, nil, fault.CustomerNotFound.Fieldf(fmt.Sprintf("stops[%d]", i), "route %q has no customer %.140q", m.route.GetId(), id)
		case seen[at] || id == day.At:
			return 0, nil, fault.InvalidRequest.Fieldf(fmt.Sprintf("stops[%d]", i), "%q comes twice; a day visits each customer once", id)
		default:
			seen[at], stops = true, append(stops, at)
		}
	}
	if len(stops) == 0 {
		return 0, nil, fault.InvalidRequest.Fieldf("stops", "a day needs at least one")
	}
	return start, stops, nil
}

// placesOf lists the places of a derived route's matrix, and lists its sites in the route.
func (m *Map) placesOf(route *restockv1.Route, start Place, stops []Place) []Place {
	places := append([]Place{Depot}, stops...)
	for at := Place(m.Customers() + 1); int(at) < m.Len(); at++ {
		id := m.ID(at)
		if _, clash := m.customers[id]; clash || at != start && !slices.Contains(m.choices, at) {
			continue
		}
		places = append(places, at)
		if !slices.ContainsFunc(route.Sites, func(site *restockv1.Site) bool { return site.GetId() == id }) {
			route.Sites = append(slices.Clip(route.Sites), &restockv1.Site{Id: id})
		}
	}
	return places
}

// withoutRoles keeps a route whose ways are all named from having them chosen again.
func withoutRoles(sites []*restockv1.Site) []*restockv1.Site {
	plain := make([]*restockv1.Site, len(sites))
	for i, site := range sites {
		plain[i] = &restockv1.Site{Id: site.GetId(), Name: site.GetName(), Location: site.GetLocation()}
	}
	return plain
}

type deriving struct {
	*Map
	guesses *Guesses
	errand  Errand
	hasLegs bool
}

func (d deriving) customer(at, next Place) *restockv1.Customer {
	c := shallowCopy(d.Customer(at))
	c.Id, c.ToDepot, c.FromDepot, c.ToNext = d.ID(at), new(d.Cost(at, Depot)), nil, nil
	if out := d.Cost(Depot, at); out != *c.ToDepot {
		c.FromDepot = &out
	}
	c.RoundTrip = d.via(at, d.Way(at, at, d.errand), at, c.RoundTrip)
	if d.places[at].next != next {
		c.Detour = nil
	}
	if next != Depot {
		c.ToNext, c.Detour = new(d.Cost(at, next)), d.via(at, d.Way(at, next, d.errand), next, c.Detour)
		d.guesses.AddLeg(at, next)
		return c
	}
	d.guesses.Add(at, d.Home(at, d.errand), Depot)
	if duty := d.Home(at, 0); c.Detour == nil && duty.count > 0 {
		c.Detour = &restockv1.Via{Site: d.ID(duty.sites[0]), Cost: &duty.driving}
	}
	return c
}

// via names a way's site, unless the solver will find the same way by itself.
func (d deriving) via(from Place, way Way, to Place, written *restockv1.Via) *restockv1.Via {
	d.guesses.Add(from, way, to)
	if way.named || d.hasLegs && d.free || !d.hasLegs && way.sites[0] == Depot {
		return written
	}
	return &restockv1.Via{Site: d.ID(way.sites[0]), Cost: &way.driving}
}

func shallowCopy[M protoreflect.ProtoMessage](message M) M {
	copied := message.ProtoReflect().New()
	message.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		copied.Set(field, value)
		return true
	})
	return copied.Interface().(M)
}
