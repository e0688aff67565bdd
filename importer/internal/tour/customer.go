package tour

import (
	"strconv"

	"github.com/restockd/restock/importer/internal/legs"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// pricer keeps the first leg that could not be priced.
type pricer struct {
	cost legs.Cost
	sum  float64
	err  error
}

func (p *pricer) leg(from, to *legs.Place) float64 {
	x, err := p.cost(from, to)
	if p.sum += x; p.err == nil {
		p.err = err
	}
	return x
}

func (t Tour) customer(i int, prices *pricer) *restockv1.Customer {
	stop := t.Stops[i]
	c := &restockv1.Customer{
		Id: stop.ID, Name: stop.Name, Location: stop.Location,
		ToDepot: new(prices.leg(stop.Place, t.Depot)),
	}
	t.Set(c, stop.Demands)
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

// cheapestSite returns the best way through a site, or nil if the depot is no worse or the
// solver is to choose. Either way each site must have its legs.
func (t Tour) cheapestSite(from, to *legs.Place, prices *pricer) *restockv1.Via {
	if len(t.Sites) == 0 || prices.err != nil {
		return nil
	}
	through := func(site *legs.Place) float64 { return tidy(prices.leg(from, site) + prices.leg(site, to)) }
	var best *restockv1.Via
	least := through(t.Depot)
	for _, site := range t.Sites {
		if cost := through(site.Place); cost < least && !t.hasRoles() {
			best, least = &restockv1.Via{Site: site.ID, Cost: &cost}, cost
		}
	}
	return best
}

// tidy writes 0.1 + 0.2 as 0.3.
func tidy(sum float64) float64 {
	sum, _ = strconv.ParseFloat(strconv.FormatFloat(sum, 'g', 14, 64), 64)
	return sum
}
