package simulate

import (
	"fmt"
	"math"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/policy"
)

// hair, as a fraction of the capacity, is the shortfall that rules forgive, as Decide does.
const hair = 1e-6

// outcome is how one day went.
type outcome struct {
	cost                   float64
	siteVisits, shortStops int32
}

// vehicle follows one day.
type vehicle struct {
	outcome
	capacity, goods, space float64
}

func depart(route *model.Route, load float64) vehicle {
	return vehicle{outcome: outcome{cost: route.Start}, capacity: route.Capacity, goods: load, space: route.Capacity - load}
}

// serve does what is possible at a customer, and returns what the driver would report.
func (v *vehicle) serve(visit Visit) (z, r float64) {
	z, r = v.goods-visit.Delivery, v.space+min(v.goods, visit.Delivery)-visit.Pickup
	v.goods, v.space = max(z, 0), max(r, 0)
	return z, r
}

// makeGood finishes a short customer, and leaves with a load and the last of what was left.
func (v *vehicle) makeGood(stop *model.Stop, extraTrips int, load, left float64) {
	v.cost += float64(extraTrips+1) * stop.RoundTrip
	v.siteVisits += int32(extraTrips + 1)
	v.shortStops++
	v.goods, v.space = load, max(v.capacity-load-max(left-float64(extraTrips)*v.capacity, 0), 0)
}

func (v *vehicle) restock(stop *model.Stop, load float64) {
	v.cost += stop.Detour
	v.siteVisits++
	v.goods, v.space = load, v.capacity-load
}

// followPolicy drives a day as an app would, asking Decide at each customer.
func followPolicy(route *model.Route, solved *policy.Policy, day []Visit) (outcome, error) {
	report := &restockv1.Report{Customer: policy.Depot}
	decision, err := solved.Decide(report)
	if err != nil {
		return outcome{}, err
	}
	v := depart(route, decision.Theta)
	report.Z, report.R = new(float64), new(float64)
	for i, visit := range day {
		stop := &route.Stops[i]
		report.Customer = stop.ID
		*report.Z, *report.R = v.serve(visit)
		if decision, err = solved.Decide(report); err != nil {
			return outcome{}, fmt.Errorf("customer %q: %w", stop.ID, err)
		}
		if decision.Owed > 0 || decision.Left > 0 {
			v.makeGood(stop, int(decision.ExtraTrips), decision.Theta, decision.Left)
		}
		if decision.Action == restockv1.Action_ACTION_RESTOCK || decision.Action == restockv1.Action_ACTION_TWO_TRIPS {
			v.restock(stop, decision.Theta)
		} else {
			v.cost += stop.Direct
		}
	}
	return v.outcome, nil
}

// Rule is a driver's rule of thumb: leave every site with Load, or as much of it as
// fits, and go to one on the way to the next customer if goods or space are below
// their buffer. With no buffers it carries on until short.
type Rule struct {
	Load        float64 `json:"load"`
	GoodsBuffer float64 `json:"goods_buffer"`
	SpaceBuffer float64 `json:"space_buffer"`
}

func (rule Rule) follow(route *model.Route, day []Visit) outcome {
	capacity := route.Capacity
	v, slack := depart(route, rule.Load), hair*capacity
	for i, visit := range day {
		stop := &route.Stops[i]
		if z, r := v.serve(visit); z < -slack || r < -slack {
			shortfall := -min(z, r)
			extraTrips := math.Ceil(shortfall/capacity-hair) - 1
			v.makeGood(stop, int(extraTrips), min(rule.Load, max((extraTrips+1)*capacity-shortfall, 0)), -r)
		}
		if i+1 < len(day) && (v.goods < rule.GoodsBuffer-slack || v.space < rule.SpaceBuffer-slack) {
			v.restock(stop, rule.Load)
		} else {
			v.cost += stop.Direct
		}
	}
	return v.outcome
}
