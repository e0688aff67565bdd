package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/products"
)

// served is the index of a compartment's shortfall when it has none.
const served = 0

// hold is one compartment's part of the state. All amounts are levels, and n is full.
//
// Its states are each load, which is a level for each of its products, with each room.
// Its bounds are what a trip must respect: a limit on the load's total, with a room.
type hold struct {
	model.Compartment
	n int
	// rooms is 1 where nothing is collected, since the room is then always n.
	rooms int
	// totals has the sum of each load, and withTotal the loads of each sum up to n.
	totals    []int
	withTotal [][]int
	// mostGoods is the largest total of a load.
	mostGoods int
	// inner counts the states of the later compartments.
	inner int

	// These are about the customer being visited.
	deliveries []products.Law
	pickup     products.Law
	// laws has the law of each axis: the deliveries, and the pickup if it collects.
	laws             []products.Law
	maxOwed, maxLeft int
	// Only the bounds that this customer can bring about are kept.
	lowestLimit, lowestRoom, keptRooms, bounds int

	// These are the mean amounts of the customers after that one, to break ties by.
	wanted    []float64
	collected float64
	// usual is the total of goods that shares the compartment in those proportions.
	usual int

	// byTotal and cheapest are the stages of findCheapest.
	byTotal []float64
	*holdBuffers
}

type holdBuffers struct {
	merged, cheapest []float64
	lastTrips        []lastTrip
}

// lastTrip says which bound a shortfall puts on the last of some round trips.
type lastTrip struct{ shortfall, bound int }

func newHold(compartment model.Compartment, n, inner int, buffers *holdBuffers) hold {
	c := hold{Compartment: compartment, n: n, rooms: 1, inner: inner, totals: []int{0}, holdBuffers: buffers}
	c.wanted = make([]float64, c.End-c.First)
	if c.Collects {
		c.rooms = n + 1
	}
	for range c.wanted {
		longer := make([]int, 0, len(c.totals)*(n+1))
		for _, total := range c.totals {
			for level := range n + 1 {
				longer = append(longer, total+level)
			}
		}
		c.totals = longer
	}
	c.mostGoods = min(c.totals[len(c.totals)-1], n)
	if c.shared() {
		c.withTotal = make([][]int, n+1)
		for load, total := range c.totals {
			if total <= n {
				c.withTotal[total] = append(c.withTotal[total], load)
			}
		}
	}
	return c
}

func (c *hold) shared() bool { return len(c.wanted) > 1 }

func (c *hold) states() int { return len(c.totals) * c.rooms }

func (c *hold) meet(visit products.Visit, h int) {
	c.deliveries, c.pickup = visit.Deliveries[c.First:c.End], visit.Pickups[h]
	if c.laws = append(c.laws[:0], c.deliveries...); c.Collects {
		c.laws = append(c.laws, c.pickup)
	}
	c.maxOwed, c.maxLeft = 0, c.pickup.High
	for _, law := range c.deliveries {
		c.maxOwed += law.High
	}
	c.lowestLimit, c.lowestRoom = max(c.mostGoods-max(c.maxOwed, c.maxLeft), 0), max(c.n-c.maxLeft, 0)
	c.keptRooms = c.n - c.lowestRoom + 1
	c.bounds = (c.mostGoods - c.lowestLimit + 1) * c.keptRooms
}

// passBackwards makes the customer being visited one of those ahead.
func (c *hold) passBackwards() {
	for k, law := range c.deliveries {
		mean, _ := law.Moments()
		c.wanted[k] += mean
	}
	mean, _ := c.pickup.Moments()
	c.collected += mean
	if wanted := floats.Sum(c.wanted); wanted > 0 {
		c.usual = int(math.Round(float64(c.n) * wanted / (wanted + c.collected)))
	}
}

func (c *hold) shortfalls() int { return c.shortfall(c.maxOwed, 0) + 1 }

// shortfall numbers what is owed and left. With both at 0 it is the limit of ever
// smaller shortfalls, which is not the same as being served.
func (c *hold) shortfall(owed, left int) int { return 1 + owed*(c.maxLeft+1) + c.maxLeft - left }

func (c *hold) mostTrips() int { return (max(c.maxOwed, c.maxLeft) + c.n - 1) / c.n }

func (c *hold) bound(limit, room int) int {
	return (min(limit, c.mostGoods)-c.lowestLimit)*c.keptRooms + room - c.lowestRoom
}

// listLastTrips lists the shortfalls that so many round trips make good.
func (c *hold) listLastTrips(trips int) {
	c.lastTrips = append(c.lastTrips[:0], lastTrip{served, c.bound(c.n, c.n)})
	moved := (trips - 1) * c.n
	for owed := range min(c.maxOwed, moved+c.n) + 1 {
		for left := range min(c.maxLeft, moved+c.n) + 1 {
			bound := c.bound(c.n-max(owed-moved, left-moved, 0), c.n-max(left-moved, 0))
			c.lastTrips = append(c.lastTrips, lastTrip{c.shortfall(owed, left), bound})
		}
	}
}
