package model

import (
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Trips are the two ways through sites that leave a customer.
type Trips struct{ Detour, RoundTrip Way }

// Way is what a trip costs, and where it calls.
type Way struct {
	Cost float64
	// Tip, if set, is where it unloads before it loads at Site. Site is empty only
	// on a way home.
	Tip, Site string
}

// HasErrands reports whether a trip from here is cheaper if it only unloads, or only loads.
func (s *Stop) HasErrands() bool {
	unload, load := &s.Ways[roads.Unload], &s.Ways[roads.Load]
	return min(unload.Detour.Cost, load.Detour.Cost) < s.Detour || min(unload.RoundTrip.Cost, load.RoundTrip.Cost) < s.RoundTrip
}

// HasErrands reports whether any stop has them.
func (r *Route) HasErrands() bool {
	for i := range r.Stops {
		if r.Stops[i].HasErrands() {
			return true
		}
	}
	return false
}

// Price returns the cost of the steps that a policy gave at this stop, and counts
// their site visits. Those on the way home are not counted.
func (s *Stop) Price(steps []*restockv1.Step) (cost float64, siteVisits int) {
	var tip, site string
	calls := 0
	for _, step := range steps {
		switch {
		case step.Kind == restockv1.StepKind_STEP_KIND_RELOAD:
			tip, site, calls = site, step.Place, calls+1
			continue
		case step.Kind == restockv1.StepKind_STEP_KIND_END || calls == 0:
			cost += s.Direct
			continue
		}
		for errand := roads.Both; errand > 0; errand-- {
			way := s.Ways[errand].Detour
			if step.Kind == restockv1.StepKind_STEP_KIND_RETURN {
				way = s.Ways[errand].RoundTrip
			}
			if way.Tip == tip && way.Site == site {
				cost += way.Cost
				break
			}
		}
		tip, site, calls, siteVisits = "", "", 0, siteVisits+calls
	}
	return cost, siteVisits
}

// linker works out the ways on from each stop.
type linker struct {
	*reader
	roads   *roads.Map
	guesses *roads.Guesses
	needs   roads.Errand
}

func (r *reader) link(route *Route) error {
	m, err := roads.New(r.route)
	if err != nil {
		return err
	}
	deliveries, pickups := route.Has()
	if deliveries || r.route.CarriesBoth {
		route.Needs |= roads.Load
	}
	if pickups || r.route.CarriesBoth {
		route.Needs |= roads.Unload
	}
	l := linker{r, m, m.Guesses(), route.Needs}
	for i := range route.Stops {
		if err := l.linkStop(&route.Stops[i], roads.Place(i+1)); err != nil {
			return err
		}
	}
	start := m.Start(1, l.needs)
	if !start.Exists() {
		return l.noSite(roads.Load)
	}
	route.Start, route.StartSite = start.Cost, m.ID(m.Origin())
	if way := l.use(m.Origin(), start, 1); way.Site != "" {
		route.StartSite = way.Site
	}
	for _, id := range m.Unreachable() {
		r.warnings.add(idleSite, "sites: %q is used only where a customer names it, since none of its legs is known; "+
			"give it a row in legs, or a location", id)
	}
	route.Warnings = l.guesses.Warnings()
	return nil
}

func (l *linker) linkStop(stop *Stop, at roads.Place) error {
	m, last := l.roads, int(at) == l.roads.Customers()
	var home roads.Way
	if last {
		if home = m.Home(at, l.needs); !home.Exists() {
			return l.noSite(roads.Unload)
		}
		stop.Direct = home.Cost
	} else {
		stop.Direct = m.Cost(at, at+1)
		l.guesses.AddLeg(at, at+1)
	}

	// On a route that asks for nothing, a driver can still report a shortfall.
	full := l.needs
	if full == 0 {
		full = m.Does(roads.Depot)
	}
	for errand := roads.Unload; errand <= roads.Both; errand++ {
		if errand != full && (full != roads.Both || m.AllDoBoth()) {
			continue
		}
		roundTrip := m.Way(at, at, errand)
		if !roundTrip.Exists() {
			return l.noSite(errand)
		}
		trips := &stop.Ways[errand]
		trips.RoundTrip = l.use(at, roundTrip, at)
		if last {
			trips.Detour = l.wayHome(at, home)
		} else if detour := m.Way(at, at+1, errand); detour.Exists() {
			trips.Detour = l.use(at, detour, at+1)
		} else {
			return l.noSite(errand)
		}
	}
	for errand := range stop.Ways {
		if stop.Ways[errand].RoundTrip.Site == "" {
			stop.Ways[errand] = stop.Ways[full]
		}
	}
	stop.Detour, stop.RoundTrip = stop.Ways[full].Detour.Cost, stop.Ways[full].RoundTrip.Cost

	l.warnIfDearer("round_trip", m.Customer(at).RoundTrip, at, at, full)
	// A site on the way home is a duty, not a choice, so its price earns no warning.
	if !last {
		l.warnIfDearer("detour", m.Customer(at).Detour, at, at+1, full)
	}
	return nil
}

// wayHome keeps the goods on board at a site that does not take them back.
func (l *linker) wayHome(from roads.Place, home roads.Way) Way {
	way := l.use(from, home, roads.Depot)
	if sites := home.Sites(); len(sites) > 0 && l.needs.Covers(roads.Load) && l.roads.Does(sites[0]) == roads.Unload {
		way.Tip, way.Site = way.Site, ""
	}
	return way
}

func (l *linker) use(from roads.Place, way roads.Way, to roads.Place) Way {
	l.guesses.Add(from, way, to)
	used := Way{Cost: way.Cost}
	for _, site := range way.Sites() {
		used.Tip, used.Site = used.Site, l.roads.ID(site)
	}
	return used
}

func (l *linker) warnIfDearer(field string, via *restockv1.Via, from, to roads.Place, errand roads.Errand) {
	if via == nil || via.Site == l.roads.ID(roads.Depot) || !l.roads.Does(roads.Depot).Covers(errand) {
		return
	}
	if throughDepot := l.roads.Cost(from, roads.Depot) + l.roads.Cost(roads.Depot, to); *via.Cost > throughDepot*(1+1e-9) {
		l.warnings.add(dearerSite, "customers[%d].%s: the way through %q costs %.6g and is used, though the depot costs only %.6g",
			from-1, field, via.Site, *via.Cost, throughDepot)
	}
}

func (l *linker) noSite(errand roads.Errand) error {
	const advice = "add one whose does is %s or both, with a row in legs or a location"
	if errand == roads.Load {
		return invalid("sites", "customers take goods, but no site within reach hands them out; "+advice, "load")
	}
	return invalid("sites", "customers hand over material, but no site within reach takes it; "+advice, "unload")
}
