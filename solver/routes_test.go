package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// repeated is a route of customers who are alike but for their legs.
func repeated(tb testing.TB, count int, header, demand string) *restockv1.Route {
	tb.Helper()
	customers := make([]string, count)
	for i := range customers {
		customers[i] = fmt.Sprintf(`{"to_depot": %d, "to_next": %d, %s}`, 20+i*7%5, 5+i*3%4, demand)
	}
	route := parseRoute(tb, fmt.Sprintf(`{%s, "customers": [%s]}`, header, strings.Join(customers, ",")))
	route.Customers[count-1].ToNext = nil
	return route
}

// generator makes small random routes.
type generator struct {
	*rand.Rand
	// metric keeps to the triangle inequality; whole keeps to lists of whole amounts.
	metric, whole bool
	capacity      float64
}

// forRandomRoutes runs a subtest for each seed, so that a failure can be run alone.
func forRandomRoutes(t *testing.T, count int, g generator, test func(*testing.T, *restockv1.Route, *rand.Rand)) {
	for seed := range uint64(count) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			g.Rand = rand.New(rand.NewPCG(seed, 2015))
			route := g.route()
			test(t, route, g.Rand)
			if t.Failed() {
				t.Log(route)
			}
		})
	}
}

func (g generator) route() *restockv1.Route {
	if g.capacity == 0 {
		g.capacity = float64(1 + g.IntN(7))
	}
	route := &restockv1.Route{Id: "random", Capacity: g.capacity, ReloadCost: float64(g.IntN(3))}
	deliveries, pickups := g.IntN(6) > 0, g.IntN(6) > 0
	for range 1 + g.IntN(5) {
		customer := new(restockv1.Customer)
		if deliveries && pickups && g.IntN(5) == 0 {
			for range 1 + g.IntN(5) {
				customer.Joint = append(customer.Joint, &restockv1.JointOutcome{Delivery: g.amount(), Pickup: g.amount(), Weight: new(0.1 + g.Float64())})
			}
		} else {
			customer.Delivery, customer.Pickup = g.law(deliveries), g.law(pickups)
		}
		if !g.whole && customer.Delivery != nil && customer.Pickup != nil && g.IntN(3) == 0 {
			customer.Correlation = 1.6*g.Float64() - 0.8
		}
		route.Customers = append(route.Customers, customer)
	}
	g.addLegs(route.Customers)
	return route
}

func (g generator) addLegs(customers []*restockv1.Customer) {
	var x, y float64
	for i, customer := range customers {
		nextX, nextY := 40*g.Float64()-10, 40*g.Float64()-10
		customer.ToDepot = new(math.Hypot(nextX, nextY))
		if i > 0 {
			customers[i-1].ToNext = new(math.Hypot(nextX-x, nextY-y))
		}
		x, y = nextX, nextY
		if g.metric {
			continue
		}
		// Whole costs make exact ties common.
		customer.ToDepot, customer.FromDepot = new(float64(g.IntN(30))), new(float64(g.IntN(30)))
		if g.IntN(4) == 0 {
			customer.Detour = &restockv1.Via{Site: "yard", Cost: new(float64(g.IntN(60)))}
		}
		if g.IntN(4) == 0 {
			customer.RoundTrip = &restockv1.Via{Site: "tip", Cost: new(float64(g.IntN(20)))}
		}
	}
}

func (g generator) amount() float64 {
	amount := g.capacity * g.Float64() * []float64{0.4, 0.4, 0.8, 1.1, 3.2}[g.IntN(5)]
	if g.whole || g.IntN(2) == 0 {
		return math.Round(amount)
	}
	return amount
}

func (g generator) law(present bool) *restockv1.Law {
	if !present || g.IntN(8) == 0 {
		return nil
	}
	law := &restockv1.Law{ZeroProbability: []float64{0, 0, 0.3}[g.IntN(3)]}
	mean := g.capacity * (0.1 + 0.5*g.Float64())
	sd, kinds := mean*(0.2+0.7*g.Float64()), 9
	if g.whole {
		kinds = 3
	} else if g.IntN(4) == 0 {
		law.Max = new(g.capacity * (0.8 + 2*g.Float64()))
	}
	switch g.IntN(kinds) {
	case 0:
		law.Kind = &restockv1.Law_Fixed{Fixed: g.amount()}
	case 1, 2:
		law.Kind = &restockv1.Law_Table{Table: &restockv1.TableLaw{
			Values: []float64{g.amount(), g.amount(), g.amount()}, Weights: []float64{g.Float64(), g.Float64(), 1},
		}}
	case 3:
		law.Kind = &restockv1.Law_Uniform{Uniform: &restockv1.UniformLaw{Low: new(mean - sd), High: new(mean + 3*sd)}}
	case 4:
		law.Kind = &restockv1.Law_Normal{Normal: &restockv1.NormalLaw{Mean: &mean, Sd: &sd}}
	case 5:
		law.Kind = &restockv1.Law_Lognormal{Lognormal: &restockv1.LognormalLaw{Mean: &mean, Sd: &sd}}
	case 6:
		law.Kind = &restockv1.Law_Gamma{Gamma: &restockv1.GammaLaw{Mean: &mean, Sd: &sd}}
	case 7:
		law.Kind = &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: &mean}}
	case 8:
		law.Kind = &restockv1.Law_NegativeBinomial{NegativeBinomial: &restockv1.NegativeBinomialLaw{Mean: &mean, Sd: new(math.Sqrt(2 * mean))}}
	}
	return law
}
