package load

import (
	"math/rand/v2"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// cargo makes up what is on board as a day goes on.
type cargo interface {
	// visit serves a customer, and writes the state after it into the report.
	visit(*rand.Rand, *restockv1.Report)
	follow(*restockv1.Decision)
}

// oneProduct is the cargo of a route without compartments.
type oneProduct struct {
	capacity     float64
	layout       restockv1.Layout
	goods, space float64
}

func (c *oneProduct) visit(random *rand.Rand, report *restockv1.Report) {
	amount := func(absentIn restockv1.Layout) float64 {
		if c.layout == absentIn {
			return 0
		}
		return random.Float64() * c.capacity / 2
	}
	delivery := amount(restockv1.Layout_LAYOUT_SPACE)
	c.goods, c.space = c.goods-delivery, c.space+min(c.goods, delivery)-amount(restockv1.Layout_LAYOUT_GOODS)
	report.Z, report.R = new(c.goods), new(c.space)
}

func (c *oneProduct) follow(decision *restockv1.Decision) {
	collected := max(c.capacity-max(c.goods, 0)-max(c.space, 0), 0)
	for _, step := range decision.Steps {
		collected = max(collected-step.Unload, 0) + step.Collect
		c.goods = step.GoodsOnDeparture
	}
	c.space = max(c.capacity-c.goods-collected, 0)
}

// compartments is the cargo of a route that has them. Nothing is carried from one visit to
// the next: each state is drawn anew, and is short about as often as it is not.
type compartments []*restockv1.Compartment

func (c compartments) visit(random *rand.Rand, report *restockv1.Report) {
	report.Goods, report.Space = map[string]float64{}, map[string]float64{}
	shortfall := 0.4 / float64(len(c))
	for _, compartment := range c {
		products, free := compartment.Products, compartment.Capacity
		if len(products) == 0 {
			products = []string{compartment.Id}
		}
		for _, product := range products {
			report.Goods[product] = (random.Float64() - shortfall) * compartment.Capacity / float64(len(products))
			free -= max(report.Goods[product], 0)
		}
		report.Space[compartment.Id] = (random.Float64() - shortfall) * free
	}
}

func (compartments) follow(*restockv1.Decision) {}
