package products_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readRoute(name string) *restockv1.Route {
	return must(routefile.Read("../../testdata/products/" + name + ".json"))
}

func solve(tb testing.TB, route *restockv1.Route, method solver.Method) *solver.Result {
	tb.Helper()
	result, err := solver.Solve(tb.Context(), route, solver.Options{Method: method})
	if err != nil {
		tb.Fatalf("%v\n%v", err, route)
	}
	return result
}

// shape is one compartment of a random route.
type shape struct {
	capacity, products int
	collects           bool
}

// randomRoute places customers on a plane around the depot. The law function is given
// each amount's fair share of its compartment.
func randomRoute(random *rand.Rand, customers int, shapes []shape, law func(share float64) *restockv1.Law) *restockv1.Route {
	route := &restockv1.Route{ReloadCost: float64(random.IntN(2) * 5)}
	var last complex128
	for i := range customers {
		angle := 2 * math.Pi * (float64(i) + random.Float64()) / float64(customers)
		at := complex(math.Cos(angle), math.Sin(angle)) * complex(5+25*random.Float64(), 0)
		if i > 0 {
			route.Customers[i-1].ToNext = new(math.Hypot(real(at-last), imag(at-last)))
		}
		last = at
		route.Customers = append(route.Customers, &restockv1.Customer{
			ToDepot: new(math.Hypot(real(at), imag(at))), Deliveries: map[string]*restockv1.Law{}, Pickups: map[string]*restockv1.Law{},
		})
	}
	for h, s := range shapes {
		c := &restockv1.Compartment{Id: fmt.Sprint("hold-", h), Capacity: float64(s.capacity)}
		for k := range s.products {
			c.Products = append(c.Products, fmt.Sprint("product-", h, "-", k))
		}
		for _, customer := range route.Customers {
			for _, product := range c.Products {
				if random.IntN(5) > 0 {
					customer.Deliveries[product] = law(c.Capacity / float64(s.products))
				}
			}
			if s.collects {
				customer.Pickups[c.Id] = law(c.Capacity)
			}
		}
		route.Compartments = append(route.Compartments, c)
	}
	return route
}

// lumpy laws have a few amounts, some of them more than the vehicle holds.
func lumpy(random *rand.Rand) func(share float64) *restockv1.Law {
	return func(share float64) *restockv1.Law {
		table := &restockv1.TableLaw{Weights: []float64{5, 3, 1}}
		for _, most := range []float64{share / 2, share, 2.5 * share} {
			table.Values = append(table.Values, math.Round(most*random.Float64()))
		}
		return &restockv1.Law{Kind: &restockv1.Law_Table{Table: table}}
	}
}

// steady laws take about a fifth of their share.
func steady(random *rand.Rand) func(share float64) *restockv1.Law {
	return func(share float64) *restockv1.Law {
		law := &restockv1.BinomialLaw{Trials: new(uint32(math.Ceil(share * 0.45))), Probability: new(0.2 + 0.45*random.Float64())}
		return &restockv1.Law{Kind: &restockv1.Law_Binomial{Binomial: law}}
	}
}
