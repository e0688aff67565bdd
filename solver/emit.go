package solver

import (
	"strconv"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
	"github.com/restockd/restock/solver/policy"
)

var layouts = [...]restockv1.Layout{
	tables.GoodsAndSpace: restockv1.Layout_LAYOUT_GOODS_AND_SPACE,
	tables.Goods:         restockv1.Layout_LAYOUT_GOODS,
	tables.Space:         restockv1.Layout_LAYOUT_SPACE,
}

func layoutOf(route *model.Route) tables.Layout {
	switch deliveries, pickups := route.Has(); {
	case !pickups:
		return tables.Goods
	case !deliveries:
		return tables.Space
	}
	return tables.GoodsAndSpace
}

// policyFile joins a solution to the route's labels. It shares nothing with the route.
func (p *Plan) policyFile(solution *tables.Solution) *restockv1.PolicyFile {
	goodsDown, spaceDown := p.roundsDown()
	file := &restockv1.PolicyFile{
		RouteId:        p.route.Id,
		Name:           p.route.Name,
		Unit:           p.route.Unit,
		CostUnit:       p.route.CostUnit,
		Capacity:       p.route.Capacity,
		Levels:         uint32(p.problem.Grid.Levels),
		Layout:         layouts[solution.Layout],
		RoundGoodsDown: goodsDown,
		RoundSpaceDown: spaceDown,
		InitialLoad:    uint32(solution.FirstLoad),
		ExpectedCost:   significant(solution.Cost, 10),
		Stops:          make([]*restockv1.PolicyStop, len(solution.Stops)),
	}
	for _, site := range p.route.Sites {
		if site.Name != "" || site.Location != nil {
			file.Sites = append(file.Sites, proto.CloneOf(site))
		}
	}
	stops, bands := make([]restockv1.PolicyStop, len(solution.Stops)), newBands(solution)
	for i, customer := range p.route.Customers {
		stop := &stops[i]
		stop.Id, stop.Name = p.problem.Route.Stops[i].ID, customer.Name
		stop.DetourSite, stop.RoundTripSite = siteOf(customer.Detour), siteOf(customer.RoundTrip)
		if at := customer.Location; at != nil {
			stop.Location = &restockv1.Location{Lat: at.Lat, Lon: at.Lon}
		}
		if solved := solution.Stops[i]; i < len(stops)-1 {
			stop.RestockLoad = uint32(solved.RestockLoad)
			stop.Proceed, stop.OneTrip = bands.take(solved.Proceed), bands.take(solved.OneTrip)
		}
		file.Stops[i] = stop
	}
	return file
}

// roundsDown says how reports find their level. Where exact amounts may be asked
// for, having nearly enough is no use, so only the level below is safe. Elsewhere
// cost is smooth, and the nearest is the better guess.
func (p *Plan) roundsDown() (goods, space bool) {
	deliveries, pickups := p.onGrid()
	goods, space = deliveries, deliveries && pickups // deliveries free space
	exact := func(law *demand.Law) bool { return law.Rough && !law.Continuous() }
	for _, stop := range p.problem.Route.Stops {
		goods, space = goods || exact(stop.Delivery), space || exact(stop.Pickup)
	}
	return goods, space
}

func siteOf(via *restockv1.Via) string {
	if via.GetSite() == policy.Depot {
		return ""
	}
	return via.GetSite()
}

// bands holds all of a file's bands in one allocation.
type bands []*restockv1.Band

func newBands(solution *tables.Solution) bands {
	count := 0
	for _, stop := range solution.Stops {
		count += len(stop.Proceed) + len(stop.OneTrip)
	}
	all, storage := make(bands, count), make([]restockv1.Band, count)
	for i := range all {
		all[i] = &storage[i]
	}
	return all
}

func (b *bands) take(table tables.Table) []*restockv1.Band {
	taken := (*b)[:len(table):len(table)]
	*b = (*b)[len(table):]
	for i, band := range table {
		taken[i].FirstRow, taken[i].Width, taken[i].Breakpoints = uint32(band.FirstRow), uint32(band.Width), band.Breakpoints
	}
	return taken
}

// significant drops the digits in which processors differ, so that they write the same file.
func significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return rounded
}
