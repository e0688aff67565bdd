// Package learn forecasts one amount, such as a route's pickups, at each stop on the next day.
//
// An amount is the stop's own size, times the level of the day, which all stops share,
// times an effect of the days since the stop's last visit. Sizes and levels are weighted
// means of the past. No weighting is fixed: each of many is scored by how well it would
// have predicted every recorded day from the days before it, and counts accordingly.
// One of them ignores the past, so a written law that is right is kept.
package learn

import (
	"math"
	"slices"
	"time"

	"github.com/restockd/restock/forecast/internal/fit"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Series is what is known of one amount.
type Series struct {
	Capacity float64
	// Weekdays has each recorded day's weekday, oldest first, and then that of the day to forecast.
	Weekdays []time.Weekday
	Stops    []Stop
}

// Stop is one customer's part of a series.
type Stop struct {
	// Written is the law in the route, where nil means none.
	Written *restockv1.Law
	// Unwritten says that the route has nothing to say, so the stop starts as a typical one.
	Unwritten bool
	// Visits are in order of day, at most one on each.
	Visits []Visit
}

// Visit is a recorded amount. Day is an index of Weekdays.
type Visit struct {
	Day    int
	Amount float64
}

// Outlook is what to expect at one stop.
type Outlook struct {
	Law            *restockv1.Law
	Mean, Variance float64
	// Factor is above 0 if Law is the written law scaled by it.
	Factor float64
}

// Result is the forecast of a series.
type Result struct {
	Stops []Outlook
	// Whole says that the amounts are counted, not measured.
	Whole bool
	// paceSpread is the sd of the level of the day, as a share of it.
	paceSpread float64
	// typical is the mean amount at a visit.
	typical float64
}

// learner holds the stages of one forecast.
type learner struct {
	Series
	*calendar
	stops []stop
	whole bool
	// typical is the mean amount at a visit.
	typical float64
	// dispersion is the written laws' variance over their scatter.
	dispersion float64
}

type stop struct {
	*Stop
	// prior is the mean to assume before any visit, and usual the mean over all of them.
	prior, usual float64
	visits       []visit
	// exposure is what the size will be multiplied by on the day.
	exposure float64
	// weights are the visits' shares of the forecast size. What they leave is the prior's.
	weights []float64
	size    float64
}

type visit struct {
	Visit
	// exposure is what the stop's size was multiplied by.
	exposure float64
	// expected is the amount that the earlier visits predicted, given the exposure, and
	// doubt is the factor by which their fewness widened the variance of that.
	expected, doubt float64
}

// Learn forecasts a series. With no visits, the written laws stand.
//
// It also returns each stop's visits with their amounts as multiples of what was expected,
// for comparing with another series. Whole amounts are left as they are, since their ties matter.
func Learn(series Series) (result *Result, surprises [][]Visit) {
	if series.empty() {
		result = &Result{Stops: make([]Outlook, len(series.Stops)), Whole: true}
		for i, s := range series.Stops {
			result.Stops[i].Law = s.Written
		}
		return result, make([][]Visit, len(series.Stops))
	}
	l := &learner{Series: series, calendar: newCalendar(series.Weekdays), stops: make([]stop, len(series.Stops))}
	l.typical = l.prepare()
	result = &Result{Stops: make([]Outlook, len(l.stops)), Whole: l.whole, typical: l.typical}
	surprises = make([][]Visit, len(l.stops))
	if l.typical == 0 { // every amount was a typo, or next to nothing
		return result, surprises
	}
	l.dispersion = l.writtenDispersion()
	l.learnGaps()
	days := l.learnLevel()
	l.learnSizes()
	result.paceSpread = l.paceSpread(days)
	l.chooseLaws(result.Stops)
	for i, s := range l.stops {
		surprises[i] = make([]Visit, len(s.visits))
		for j, v := range s.visits {
			if surprises[i][j] = v.Visit; !l.whole {
				surprises[i][j].Amount /= max(v.expected, s.usual/2)
			}
		}
	}
	return result, surprises
}

// empty reports that no amount is written, and that none has been recorded.
func (series Series) empty() bool {
	return !slices.ContainsFunc(series.Stops, func(s Stop) bool { return !s.nothing() })
}

func (s Stop) nothing() bool {
	return laws.Mean(s.Written) == 0 && !slices.ContainsFunc(s.Visits, func(v Visit) bool { return v.Amount > 0 })
}

// prepare sets each stop's visits and prior, and returns the mean amount at a visit.
func (l *learner) prepare() (typical float64) {
	var written, recorded average
	l.whole = true
	largestCount := float64(fit.LargestCount)
	for i := range l.stops {
		s := &l.stops[i]
		s.Stop = &l.Stops[i]
		if !s.Unwritten {
			s.prior, _ = laws.Moments(s.Written, l.Capacity)
			written.add(s.prior, 1)
		}
		if laws.Continuous(s.Written) {
			largestCount = 10 // above this, drivers have rounded what they weighed
		}
	}
	l.dropTypos()
	for _, s := range l.stops {
		l.whole = l.whole && (len(s.visits) > 0 || laws.Whole(s.Written))
		for _, v := range s.visits {
			recorded.add(v.Amount, 1)
			l.whole = l.whole && v.Amount == math.Trunc(v.Amount)
		}
	}
	if typical = written.value(); typical == 0 {
		typical = recorded.value()
	}
	l.whole = l.whole && max(typical, recorded.value()) <= largestCount

	var ratio average
	for i := range l.stops {
		s := &l.stops[i]
		if s.Unwritten || written.value() == 0 {
			s.prior = typical
		}
		for _, v := range s.visits {
			ratio.sum, ratio.weight = ratio.sum+v.Amount, ratio.weight+s.prior
		}
	}
	for i := range l.stops {
		s := &l.stops[i]
		// The share of the typical amount keeps a stop that never has any from dividing by 0.
		usual := average{(s.prior+typical/10)*ratio.or(1) + typical/1000, 1}
		for _, v := range s.visits {
			usual.add(v.Amount, 1)
		}
		s.usual = usual.value()
	}
	return typical * max(ratio.or(1), 0.01)
}

// writtenDispersion falls back on a Poisson's, or on an sd of 40 %, where nothing written varies.
func (l *learner) writtenDispersion() float64 {
	var dispersion average
	for _, s := range l.stops {
		if mean, variance := laws.Moments(s.Written, l.Capacity); variance > 0 {
			dispersion.add(variance/l.scatter(mean), 1)
		}
	}
	if l.whole {
		return dispersion.or(1)
	}
	return dispersion.or(0.16)
}

// scatter is how the variance of an amount grows with its mean, up to a factor.
func (l *learner) scatter(mean float64) float64 {
	if l.whole {
		return mean
	}
	return mean * mean
}
