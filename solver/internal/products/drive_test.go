package products_test

import (
	"math"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/policy"
)

// load is a state in whole units: the goods of each product, then each compartment's
// room beside its collected material. Both go below zero when a visit falls short.
type load [10]int8

// truck is a route in whole units, read without any of the solvers' code.
type truck struct {
	*model.Route
	t *testing.T
}

func newTruck(t *testing.T, route *restockv1.Route) truck { return truck{must(model.Read(route)), t} }

func (k truck) room(h int) int { return len(k.Products) + h }

func (k truck) empty() (l load) {
	for h, c := range k.Compartments {
		l[k.room(h)] = int8(c.Capacity)
	}
	return l
}

// visit returns the chance of each state after a visit, given those of arriving.
func (k truck) visit(position int, chances map[load]float64) map[load]float64 {
	var placer demand.Placer
	placer.Reset(demand.Grid{Capacity: 1, Levels: 1})
	stop := &k.Stops[position]
	for axis, law := range append(stop.Deliveries[:len(k.Products):len(k.Products)], stop.Pickups...) {
		w, next := placer.Weights(law), make(map[load]float64)
		for state, chance := range chances {
			for amount := w.Low; amount <= w.High; amount++ {
				if after, p := state, chance*w.Mass[w.Index(amount)]; p > 1e-15 {
					after[axis] -= int8(amount)
					next[after] += p
				}
			}
		}
		chances = next
	}
	return chances
}

// sums returns a compartment's goods on board, what is owed of them, and its signed space.
func (k truck) sums(l load, h int) (goods, owed, space int) {
	for _, z := range l[k.Compartments[h].First:k.Compartments[h].End] {
		goods, owed = goods+max(int(z), 0), owed+max(-int(z), 0)
	}
	return goods, owed, int(l[k.room(h)]) - goods
}

func (k truck) report(position int, l load) *restockv1.Report {
	report := &restockv1.Report{Customer: k.Stops[position].ID, Goods: map[string]float64{}, Space: map[string]float64{}}
	for i, product := range k.Products {
		report.Goods[product] = float64(l[i])
	}
	for h, c := range k.Compartments {
		_, _, space := k.sums(l, h)
		report.Space[c.ID] = float64(space)
	}
	return report
}

// obey follows a decision's steps, and fails the test unless they are possible and finish the customer.
func (k truck) obey(l load, decision *restockv1.Decision) (after load) {
	for h, c := range k.Compartments {
		goods, _, space := k.sums(l, h)
		collected, left := c.Capacity-float64(goods+max(space, 0)), float64(max(-space, 0))
		possible := true
		for _, step := range decision.Steps {
			collected, left = collected-step.Unloads[c.ID]+step.Pickups[c.ID], left-step.Pickups[c.ID]
			onBoard := collected
			for _, product := range k.Products[c.First:c.End] {
				onBoard += step.Loads[product]
			}
			possible = possible && collected >= 0 && onBoard <= c.Capacity
		}
		for i := c.First; i < c.End; i++ {
			product := k.Products[i]
			held, owed := math.Max(float64(l[i]), 0), math.Max(-float64(l[i]), 0)
			for _, step := range decision.Steps {
				atSite := step.Kind == restockv1.StepKind_STEP_KIND_RELOAD || step.Kind == restockv1.StepKind_STEP_KIND_END
				possible = possible && (atSite || step.Loads[product] == held-step.Deliveries[product])
				held, owed = step.Loads[product], owed-step.Deliveries[product]
			}
			possible, after[i] = possible && owed == 0 && held == math.Trunc(held), int8(held)
		}
		if !possible || left != 0 || decision.Final && collected != 0 {
			k.t.Fatalf("from %v, compartment %q cannot follow %v", l, c.ID, decision)
		}
		after[k.room(h)] = int8(c.Capacity - collected)
	}
	return after
}

// costOfObeying is a policy's exact mean cost, from its decision in every state that it can reach.
func (k truck) costOfObeying(p *policy.Policy) float64 {
	cost := k.Start
	chances := map[load]float64{k.obey(k.empty(), must(p.Decide(&restockv1.Report{Customer: policy.Depot}))): 1}
	for position := range k.Stops {
		arriving := make(map[load]float64)
		for state, chance := range k.visit(position, chances) {
			decision := must(p.Decide(k.report(position, state)))
			price, _ := k.Stops[position].Price(decision.Steps)
			cost += chance * price
			arriving[k.obey(state, decision)] += chance
		}
		chances = arriving
	}
	return cost
}

// search is the recursion as the model states it, trying every load in every state.
type search struct {
	truck
	known []map[load]float64
}

func (k truck) optimum() float64 {
	s := search{k, make([]map[load]float64, len(k.Stops))}
	for i := range s.known {
		s.known[i] = make(map[load]float64)
	}
	return k.Start + s.fresh(0)
}

func (s search) fresh(position int) float64 {
	return s.bestLoad(position, s.empty(), s.empty(), 0)
}

// bestLoad tries every level of the products from one on, within each compartment's limit.
func (s search) bestLoad(position int, l, limits load, product int) float64 {
	if product == len(s.Products) {
		return s.arrive(position, l)
	}
	h := 0
	for product >= s.Compartments[h].End {
		h++
	}
	best := math.Inf(1)
	for ; limits[s.room(h)] >= 0; l[product], limits[s.room(h)] = l[product]+1, limits[s.room(h)]-1 {
		best = min(best, s.bestLoad(position, l, limits, product+1))
	}
	return best
}

func (s search) arrive(position int, l load) (cost float64) {
	if position == len(s.Stops) {
		return 0
	}
	if cost, ok := s.known[position][l]; ok {
		return cost
	}
	for state, chance := range s.visit(position, map[load]float64{l: 1}) {
		cost += chance * s.leave(position, state)
	}
	s.known[position][l] = cost
	return cost
}

func (s search) leave(position int, l load) float64 {
	stop, trips := &s.Stops[position], 0
	for h, c := range s.Compartments {
		_, owed, space := s.sums(l, h)
		trips = max(trips, int(math.Ceil(float64(max(owed, -space))/c.Capacity)))
	}
	restock := stop.Detour + s.fresh(position+1)
	if trips == 0 {
		return min(stop.Direct+s.arrive(position+1, l), restock)
	}
	var rooms, limits load
	for h, c := range s.Compartments {
		_, owed, space := s.sums(l, h)
		capacity := int(c.Capacity)
		owed, left := max(owed-(trips-1)*capacity, 0), max(-space-(trips-1)*capacity, 0)
		rooms[s.room(h)], limits[s.room(h)] = int8(capacity-left), int8(capacity-max(owed, left))
	}
	return float64(trips)*stop.RoundTrip + min(stop.Direct+s.bestLoad(position+1, rooms, limits, 0), restock)
}
