// Package estimate prices a round in microseconds, where the solver takes milliseconds.
//
// A route with one flow gets the solver's own recursion, cut down to the loads that
// are likely. Any other gets the cost of restocking at places chosen in advance.
package estimate

import (
	"math"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// Problem is a route's customers as plain numbers. They are numbered from 0 in the
// route's order. It is immutable, so all cores share one.
type Problem struct {
	// Direct and Detour are the costs from one customer to another, without and with restocking.
	Direct, Detour         Square
	Start, Home, RoundTrip []float64
	Flows                  []Flow
	// Deliveries and Pickups are each customer's mean amounts, over all products.
	Deliveries, Pickups []float64

	correlations []float64
	holds        []hold
	// grid is set for a route with one flow.
	grid *grid
}

// Flow is what each customer asks of one product or compartment, on average.
type Flow struct {
	Capacity         float64
	Means, Variances []float64
	// whole says that all amounts are whole numbers.
	whole bool
}

// Square is a matrix, row after row.
type Square struct {
	N     int
	Cells []float64
}

// NewSquare returns the n by n matrix of a function.
func NewSquare(n int, cell func(i, j int) float64) Square {
	s := Square{n, make([]float64, n*n)}
	for i := range s.Cells {
		s.Cells[i] = cell(i/n, i%n)
	}
	return s
}

// At returns one cell.
func (s Square) At(i, j int) float64 { return s.Cells[i*s.N+j] }

// Row returns one row.
func (s Square) Row(i int) []float64 { return s.Cells[i*s.N:][:s.N] }

// New reads a route that is to be shared among some vehicles.
func New(route *restockv1.Route, legs *roads.Map, vehicles int) (*Problem, error) {
	flows, err := solver.Flows(route)
	if err != nil {
		return nil, err
	}
	n := len(route.Customers)
	p := &Problem{Deliveries: make([]float64, n), Pickups: make([]float64, n)}
	p.readLegs(legs, roads.Needs(route.Customers...))
	for _, customer := range route.Customers {
		p.correlations = append(p.correlations, customer.Correlation)
	}
	for i, flow := range flows {
		p.Flows = append(p.Flows, measure(flow, n))
		totals := p.Deliveries
		if flow.Pickup {
			totals = p.Pickups
		}
		for c, mean := range p.Flows[i].Means {
			totals[c] += mean
		}
	}
	if p.holds = holdsOf(flows, p.Flows); len(flows) == 1 {
		p.grid = newGrid(flows[0], p.Flows[0], vehicles)
	}
	return p, nil
}

// Customers counts the customers.
func (p *Problem) Customers() int { return len(p.Start) }

// Exact reports whether estimates are the solver's costs, but for very unlikely days.
func (p *Problem) Exact() bool { return len(p.Flows) == 0 || p.grid != nil && p.grid.exact }

// Pricer estimates the costs of rounds. Each goroutine needs its own.
type Pricer interface {
	// Price returns the expected cost of a round, which must not be empty. It appends
	// to restocks the positions after which a usual day goes to a site.
	Price(round []int, restocks []int) (float64, []int)
}

// NewPricer returns the best pricer for the problem.
func (p *Problem) NewPricer() Pricer {
	if p.grid != nil {
		return &recursion{Problem: p}
	}
	return &stretches{Problem: p}
}

// Least is a cost that no day of a round is below.
func (p *Problem) Least(round []int) float64 {
	least := p.Start[round[0]] + p.Home[round[len(round)-1]]
	for i, to := range round[1:] {
		least += min(p.Direct.At(round[i], to), p.Detour.At(round[i], to))
	}
	return least
}

func (p *Problem) readLegs(legs *roads.Map, errand roads.Errand) {
	n := legs.Customers()
	place := func(customer int) roads.Place { return roads.Place(customer + 1) }
	p.Direct = NewSquare(n, func(a, b int) float64 { return legs.Cost(place(a), place(b)) })
	p.Detour = NewSquare(n, func(a, b int) float64 { return legs.Way(place(a), place(b), errand).Cost })
	for c := range n {
		p.Start = append(p.Start, legs.Start(place(c), errand).Cost)
		p.Home = append(p.Home, legs.Home(place(c), errand).Cost)
		p.RoundTrip = append(p.RoundTrip, p.Detour.At(c, c))
	}
}

// measure takes each law's mean and variance from a grid that is fine for that law.
func measure(flow solver.Flow, customers int) Flow {
	const levels, mostWhole = 512, 1 << 14
	measured := Flow{Capacity: flow.Capacity, whole: true}
	for c := range customers {
		most := flow.Most(c)
		step, first, chances, exact := 1.0, 0, []float64(nil), false
		if most <= mostWhole {
			first, chances, exact = flow.Chances(c, step)
		}
		if !exact {
			step, measured.whole = most/levels, false
			first, chances, _ = flow.Chances(c, step)
		}
		var mean, square float64
		for i, chance := range chances {
			mean, square = mean+chance*float64(i), square+chance*float64(i*i)
		}
		measured.Means = append(measured.Means, (float64(first)+mean)*step)
		measured.Variances = append(measured.Variances, math.Max(square-mean*mean, 0)*step*step)
	}
	return measured
}
