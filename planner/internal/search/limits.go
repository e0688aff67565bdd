package search

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// loadTolerance keeps rounding from refusing a round that is exactly full.
const loadTolerance = 1e-7

// Limits are what a plan must meet. The search never breaks a pin, and passes
// through plans that break the others at a price.
type Limits struct {
	Vehicles int
	// MaxLoad is 0 for none.
	MaxLoad float64
	Shift   *Shift
	// Pins has one for each customer.
	Pins []Pin
}

// Pin fixes a customer's place. The zero value leaves it free.
type Pin struct {
	First, Last bool
	// Vehicle counts from 1.
	Vehicle int
}

// Shift limits the time that a round takes on a share of days.
type Shift struct {
	Length, Share         float64
	SiteTime, TimePerCost float64
	StopTimes             []float64
	// Margin is added to each estimate, to make up for what simulation has shown it to miss.
	Margin float64
}

// Overload is the share by which expected amounts are past the limit.
func (l *Limits) Overload(deliveries, pickups float64) float64 {
	if limit := l.MaxLoad * (1 + loadTolerance); l.MaxLoad > 0 && max(deliveries, pickups) > limit {
		return (max(deliveries-limit, 0) + max(pickups-limit, 0)) / limit
	}
	return 0
}

func (l *Limits) overtime(duration float64) float64 {
	if l.Shift == nil {
		return 0
	}
	return max(duration+l.Shift.Margin-l.Shift.Length, 0) / l.Shift.Length
}

// duration estimates the time within which the shift's share of a round's days is over,
// from its expected cost and the site visits of a usual day.
func (p *Problem) duration(round []int, cost float64, restocks int) float64 {
	shift := p.Shift
	if shift == nil || len(round) == 0 {
		return 0
	}
	var stopTime, roundTrip float64
	for _, c := range round {
		stopTime, roundTrip = stopTime+shift.StopTimes[c], roundTrip+p.RoundTrip[c]/float64(len(round))
	}
	// A heavy day needs this many more site visits than a usual one.
	z, extra := distuv.UnitNormal.Quantile(shift.Share), 0.0
	for _, flow := range p.Flows {
		var mean, variance float64
		for _, c := range round {
			mean, variance = mean+flow.Means[c], variance+flow.Variances[c]
		}
		spare, surplus := float64(restocks+1)*flow.Capacity-mean, z*math.Sqrt(variance)
		// Each earlier trip returns with some of its room unused.
		extra = max(extra, math.Ceil((surplus*math.Sqrt(float64(restocks+1))-spare)/flow.Capacity))
	}
	return stopTime + shift.TimePerCost*(cost+extra*roundTrip) + shift.SiteTime*(float64(restocks)+extra)
}

// Duration is the estimate, without the margin, that the search uses for a round.
func (p *Problem) Duration(round []int) float64 {
	cost, restocks := p.NewPricer().Price(round, nil)
	return p.duration(round, cost, len(restocks))
}

// Pinned reports whether a vehicle's round keeps its customers' pins. Vehicles count from 0.
func (l *Limits) Pinned(vehicle int, round []int) bool {
	for i, c := range round {
		if pin := l.Pins[c]; pin.First && i > 0 || pin.Last && i < len(round)-1 || pin.Vehicle > 0 && pin.Vehicle != vehicle+1 {
			return false
		}
	}
	return true
}
