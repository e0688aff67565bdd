package solver

import (
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/roads"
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
	switch route.Needs {
	case roads.Both:
		return tables.GoodsAndSpace
	case roads.Unload:
		return tables.Space
	}
	return tables.Goods
}

// labels is a policy file with the route's names and sites, and nothing that solving
// finds. It shares nothing with the route.
func (p *Plan) labels() *restockv1.PolicyFile {
	checked := p.problem.Route
	file := &restockv1.PolicyFile{
		RouteId:   p.route.Id,
		Name:      p.route.Name,
		Unit:      p.route.Unit,
		CostUnit:  p.route.CostUnit,
		Capacity:  checked.Capacity,
		StartSite: unlessDepot(checked.StartSite),
		Stops:     make([]*restockv1.PolicyStop, len(checked.Stops)),
	}
	for _, site := range p.route.Sites {
		if site.Name != "" || site.Location != nil || site.Does != "" {
			file.Sites = append(file.Sites, proto.CloneOf(site))
		}
	}
	stops := make([]restockv1.PolicyStop, len(checked.Stops))
	for i, customer := range p.route.Customers {
		stop, ways := &stops[i], &checked.Stops[i].Ways[roads.Both]
		stop.Id, stop.Name = checked.Stops[i].ID, customer.Name
		stop.DetourTip, stop.DetourSite = ways.Detour.Tip, unlessDepot(ways.Detour.Site)
		stop.RoundTripTip, stop.RoundTripSite = ways.RoundTrip.Tip, unlessDepot(ways.RoundTrip.Site)
		if at := customer.Location; at != nil {
			stop.Location = &restockv1.Location{Lat: at.Lat, Lon: at.Lon}
		}
		file.Stops[i] = stop
	}
	return file
}

// policyFile joins a solution to the route's labels.
func (p *Plan) policyFile(solution *tables.Solution) *restockv1.PolicyFile {
	file := p.labels()
	file.Levels, file.Layout = uint32(p.problem.Grid.Levels), layouts[solution.Layout]
	file.RoundGoodsDown, file.RoundSpaceDown = p.roundsDown()
	file.InitialLoad, file.ExpectedCost = uint32(solution.FirstLoad), significant(solution.Cost, 10)
	for i, stop := range file.Stops {
		solved, ways := &solution.Stops[i], &p.problem.Route.Stops[i].Ways
		stop.UnloadOnly, stop.LoadOnly = singleErrand(solved.UnloadOnly, ways[roads.Unload]), singleErrand(solved.LoadOnly, ways[roads.Load])
		if i < len(file.Stops)-1 {
			stop.RestockLoad, stop.ProceedCurves, stop.OneTripCurves = uint32(solved.RestockLoad), solved.Proceed, solved.OneTrip
		}
	}
	return file
}

func singleErrand(solved *tables.Errand, trips model.Trips) *restockv1.SingleErrand {
	if solved == nil {
		return nil
	}
	return &restockv1.SingleErrand{
		DetourSite: trips.Detour.Site, RoundTripSite: trips.RoundTrip.Site,
		Detour: solved.Detour, RoundTrip: solved.RoundTrip, Loads: solved.Loads,
	}
}

// roundsDown says how reports find their level. Where exact amounts may be asked
// for, having nearly enough is no use, so only the level below is safe. Elsewhere
// cost is smooth, and the nearest is the better guess. A coarse grid is chosen only
// where few single amounts matter.
func (p *Plan) roundsDown() (goods, space bool) {
	deliveries, pickups := p.onGrid()
	goods, space = deliveries, deliveries && pickups // deliveries free space
	exact := func(law *demand.Law) bool { return law.Rough && !law.Continuous() && !p.problem.Grid.Coarse }
	for _, stop := range p.problem.Route.Stops {
		goods, space = goods || exact(stop.Delivery), space || exact(stop.Pickup)
	}
	return goods, space
}

func unlessDepot(site string) string {
	if site == policy.Depot {
		return ""
	}
	return site
}

// significant drops the digits in which processors differ, so that they write the same file.
func significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return rounded
}
