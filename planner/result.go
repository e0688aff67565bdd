package planner

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/planner/internal/search"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// An id or a name is cut to this many bytes before a vehicle's number is added.
const longestStem = 100

func (p *planning) result() *restockv1.RoundsPlan {
	plan := &restockv1.RoundsPlan{ExpectedCost: p.best.cost, GivenCost: p.given.cost, Warnings: p.warnings, Iterations: p.budget.used.Load()}
	if breach := p.given.breach; breach != nil {
		plan.GivenBreaks = breach.how
	}
	guesses, errand := p.legs.Guesses(), roads.Needs(p.request.Routes[0].Customers...)
	for v, r := range p.byVehicle() {
		if r == nil {
			continue
		}
		route := proto.CloneOf(r.route)
		route.Id, route.Name = p.name(v)
		plan.Rounds = append(plan.Rounds, &restockv1.Round{
			Route: route, Vehicle: uint32(v + 1),
			ExpectedCost: r.cost, ExpectedDelivery: r.deliveries, ExpectedPickup: r.pickups, Duration: r.duration,
		})
		for i, c := range r.customers[1:] {
			from, to := roads.Place(r.customers[i]+1), roads.Place(c+1)
			guesses.AddLeg(from, to)
			guesses.Add(from, p.legs.Way(from, to, errand), to)
		}
	}
	plan.Warnings = append(plan.Warnings, guesses.Warnings()...)
	if s := p.search; len(plan.Rounds) < s.Vehicles && s.MaxLoad == 0 && s.Shift == nil {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf(
			"the plan uses %d of the %d vehicles, since restocking costs no more than a new round; to spread the work, limit a round's load or its shift",
			len(plan.Rounds), s.Vehicles))
	}
	return plan
}

// byVehicle gives each round to the vehicle that it is pinned to, or else to the one
// that had most of its customers, or else to the first that is free.
func (p *planning) byVehicle() []*costedRound {
	type claim struct {
		round             *costedRound
		vehicle, strength int
	}
	var claims []claim
	for own, r := range p.best.rounds {
		if r == nil {
			continue
		}
		if slices.ContainsFunc(r.customers, func(c int) bool { return p.search.Pins[c].Vehicle > 0 }) {
			claims = append(claims, claim{r, own, MaxCustomers + 1})
			continue
		}
		for v := range p.search.Vehicles {
			claims = append(claims, claim{r, v, p.kept(r, v)})
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.strength, a.strength) })
	rounds, placed := make([]*costedRound, p.search.Vehicles), map[uint64]bool{}
	for _, c := range claims {
		if key := search.Key(c.round.customers); rounds[c.vehicle] == nil && !placed[key] {
			rounds[c.vehicle], placed[key] = c.round, true
		}
	}
	return rounds
}

// kept counts those of a round's customers that a vehicle had in the given plan.
func (p *planning) kept(r *costedRound, vehicle int) (count int) {
	if vehicle >= len(p.given.rounds) {
		return 0
	}
	had := p.given.rounds[vehicle].customers
	for _, c := range r.customers {
		if had[0] <= c && c <= had[len(had)-1] {
			count++
		}
	}
	return count
}

// name keeps the names of the given routes, unless one route is shared out.
func (p *planning) name(vehicle int) (id, name string) {
	routes := p.request.Routes
	if vehicle < len(routes) && (len(routes) > 1 || p.search.Vehicles == 1) {
		return routes[vehicle].Id, routes[vehicle].Name
	}
	id = fmt.Sprintf("%s-%d", stem(cmp.Or(routes[0].Id, "round")), vehicle+1)
	for slices.ContainsFunc(routes, func(route *restockv1.Route) bool { return route.Id == id }) {
		id += "b"
	}
	if len(routes) == 1 && routes[0].Name != "" {
		name = fmt.Sprintf("%s %d", stem(routes[0].Name), vehicle+1)
	}
	return id, name
}

func stem(text string) string {
	for i := range text {
		if i > longestStem {
			return text[:i]
		}
	}
	return text
}
