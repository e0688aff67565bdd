package simulate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
)

// hair, as a fraction of the capacity, is the shortfall that rules forgive, as Decide does.
const hair = 1e-6

// Rule is a driver's rule of thumb: leave every site with Load, or as much of it as
// fits, and go to one on the way to the next customer if goods or space are below
// their buffer. With no buffers it carries on until short.
//
// With compartments each figure is a total, which is shared out as [Shares] says.
type Rule struct {
	Load        float64 `json:"load"`
	GoodsBuffer float64 `json:"goods_buffer"`
	SpaceBuffer float64 `json:"space_buffer"`
}

// FollowRules drives one day under each of some rules. The day has what each of the
// route's customers wanted. Of a result, only the cost and the two counts are set.
func FollowRules(route *restockv1.Route, day []*restockv1.Amounts, rules []Rule) ([]Result, error) {
	r, err := newRound(route)
	if err != nil {
		return nil, err
	}
	d, err := r.readDay(day)
	if err != nil {
		return nil, fmt.Errorf("the day, %w", err)
	}
	v, sharer, results := newVehicle(r), newSharer(r), make([]Result, len(rules))
	for i, rule := range rules {
		o := v.followRule(sharer.share(rule), d)
		results[i] = Result{MeanCost: o.cost, SiteVisits: float64(o.siteVisits), ShortStops: float64(o.shortStops)}
	}
	return results, nil
}

func (v *vehicle) followRule(rule *sharedRule, d day) outcome {
	v.outcome = outcome{cost: v.Start}
	v.fresh(rule.loads)
	for i := range v.Stops {
		stop := &v.Stops[i]
		if v.serve(d, i) {
			v.makeGood(stop, rule)
		}
		if errand := v.belowBuffers(rule); errand != 0 && i+1 < len(v.Stops) {
			v.restock(stop, rule, errand)
		} else {
			v.cost += stop.Direct
		}
	}
	return v.outcome
}

// belowBuffers returns what a trip would have to do to get back above the buffers.
func (v *vehicle) belowBuffers(rule *sharedRule) (errand roads.Errand) {
	for k, buffer := range rule.goods {
		if v.goods[k] < buffer {
			errand |= roads.Load
		}
	}
	for h, buffer := range rule.space {
		if v.space[h] < buffer {
			errand |= roads.Unload
		}
	}
	return errand
}

// restock takes a trip that does less where that is cheaper and gets the vehicle above
// its buffers. As in the policy, that is only for one product.
func (v *vehicle) restock(stop *model.Stop, rule *sharedRule, errand roads.Errand) {
	way, room := stop.Ways[errand].Detour, v.goods[0]+v.space[0]
	switch cheaper := way.Cost < stop.Detour && !v.Several(); {
	case cheaper && errand == roads.Unload && v.Capacity-v.goods[0] >= rule.space[0]:
		v.space[0] = v.Capacity - v.goods[0]
	case cheaper && errand == roads.Load && room-rule.space[0] >= rule.loads[0]:
		v.goods[0], v.space[0] = rule.loads[0], room-rule.loads[0]
	default:
		way = stop.Ways[roads.Both].Detour
		v.fresh(rule.loads)
	}
	v.pay(way, 1)
}

// makeGood finishes a short customer, and leaves with the loads, or what fits of them.
func (v *vehicle) makeGood(stop *model.Stop, rule *sharedRule) {
	trips := 0.0
	for h := range v.holds {
		owed, left := v.shortfall(h)
		trips = max(trips, math.Ceil(max(owed, left)/v.holds[h].Capacity-hair))
	}
	if trips == 0 {
		v.forgive()
		return
	}
	v.shortStops++
	if !v.Several() && v.makeGoodWithLess(stop, rule) {
		return
	}
	v.pay(stop.Ways[roads.Both].RoundTrip, trips)
	for h := range v.holds {
		c := &v.holds[h]
		owed, left := v.shortfall(h)
		loads := v.goods[c.first:c.end]
		copy(loads, rule.loads[c.first:c.end])
		goods := floats.Sum(loads)
		if fits := max(trips*c.Capacity-max(owed, left), 0); goods > fits {
			for k, load := range loads {
				loads[k] = fits * (load / goods)
			}
			goods = fits
		}
		v.space[h] = max(c.Capacity-goods-max(left-(trips-1)*c.Capacity, 0), 0)
	}
}

// makeGoodWithLess only unloads, or only loads, if that is cheaper and finishes the customer.
func (v *vehicle) makeGoodWithLess(stop *model.Stop, rule *sharedRule) bool {
	owed, left := v.shortfall(0)
	unload, load := stop.Ways[roads.Unload].RoundTrip, stop.Ways[roads.Load].RoundTrip
	switch goods, space := v.goods[0], v.space[0]; {
	case owed == 0 && unload.Cost < stop.RoundTrip && goods+left <= v.Capacity:
		v.space[0] = v.Capacity - goods - left
		v.pay(unload, 1)
	case left == 0 && load.Cost < stop.RoundTrip && owed <= space:
		v.goods[0] = min(rule.loads[0], space-owed)
		v.space[0] -= v.goods[0]
		v.pay(load, 1)
	default:
		return false
	}
	return true
}

func (v *vehicle) shortfall(h int) (owed, left float64) {
	for _, z := range v.goods[v.holds[h].first:v.holds[h].end] {
		owed += max(-z, 0)
	}
	return owed, max(-v.space[h], 0)
}

func (v *vehicle) pay(way model.Way, times float64) {
	v.cost += times * way.Cost
	if v.siteVisits += int32(times); way.Tip != "" {
		v.siteVisits += int32(times)
	}
}
