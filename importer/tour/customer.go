package tour

import (
	"strconv"

	"github.com/restockd/restock/importer/legs"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// pricer keeps the first leg that could not be priced.
type pricer struct {
	cost legs.Cost
	err  error
}

func (p *pricer) leg(from, to *legs.Place) float64 {
	x, err := p.cost(from, to)
	if p.err == nil {
		p.err = err
	}
	return x
}

func (t Tour) customer(i int, prices *pricer) *restockv1.Customer {
	stop := t.Stops[i]
	c := &restockv1.Customer{
		Id: stop.ID, Name: stop.Name, Location: stop.Location,
		Delivery: stop.Delivery, Pickup: stop.Pickup, Correlation: stop.Correlation,
		ToDepot: new(prices.leg(stop.Place, t.Depot)),
	}
	if out := prices.leg(t.Depot, stop.Place); out != c.GetToDepot() {
		c.FromDepot = &out
	}
	c.RoundTrip = t.cheapestSite(stop.Place, stop.Place, prices)
	switch {
	case i+1 < len(t.Stops):
		c.ToNext = new(prices.leg(stop.Place, t.Stops[i+1].Place))
		c.Detour = t.cheapestSite(stop.Place, t.Stops[i+1].Place, prices)
	case t.End != nil:
		c.Detour = &restockv1.Via{Site: t.End.ID, Cost: new(prices.leg(stop.Place, t.End))}
	}
	return c
}

// cheapestSite returns the best way through a site, or nil if the depot is no worse.
func (t Tour) cheapestSite(from, to *legs.Place, prices *pricer) *restockv1.Via {
	if len(t.Sites) == 0 {
		return nil
	}
	through := func(site *legs.Place) float64 {
		// 0.1 + 0.2 should be written 0.3.
		sum, _ := strconv.ParseFloat(strconv.FormatFloat(prices.leg(from, site)+prices.leg(site, to), 'g', 14, 64), 64)
		return sum
	}
	var best *restockv1.Via
	least := through(t.Depot)
	for _, site := range t.Sites {
		if cost := through(site); cost < least {
			best, least = &restockv1.Via{Site: site.ID, Cost: &cost}, cost
		}
	}
	return best
}
