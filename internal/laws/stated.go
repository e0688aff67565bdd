// Package laws builds, measures, scales and describes the law of one amount, in the
// form that a route holds it.
package laws

import (
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Flow is the direction of an amount.
type Flow int

// The two flows, in the order of a Visit.
const (
	Delivery Flow = iota
	Pickup
)

func (f Flow) String() string { return [...]string{"delivery", "pickup"}[f] }

// Visit holds the amount of each Flow. NaN is an amount that was not recorded.
type Visit [2]float64

// Demand is what one stop may ask for. A nil law is none.
type Demand struct {
	Delivery, Pickup *restockv1.Law
	Correlation      float64
}

// Spread says how amounts vary where the files do not. The zero value leaves them fixed.
type Spread struct {
	Poisson bool
	// CV is the sd as a share of the mean.
	CV float64
	// Whole makes a law with an sd one of whole units, not a gamma.
	Whole bool
}

// Given reports whether the spread makes amounts vary.
func (s Spread) Given() bool { return s.Poisson || s.CV > 0 }

// Around returns the law of an amount that is known by its mean alone.
func (s Spread) Around(mean, capacity float64) *restockv1.Law {
	if s.Poisson && mean > 0 {
		return Poisson(mean).Uncut(capacity, 0)
	}
	return s.Stated(mean, Round(mean*s.CV), capacity)
}

// Stated returns the law of an amount with that mean and sd.
func (s Spread) Stated(mean, sd, capacity float64) *restockv1.Law {
	switch {
	case mean == 0:
		return nil
	case sd <= mean*1e-9:
		return Fixed(mean)
	case s.Whole:
		return Counted(mean, sd*sd, 0, 0).Uncut(capacity, 0)
	}
	return Gamma(mean, sd).Uncut(capacity, 0)
}
