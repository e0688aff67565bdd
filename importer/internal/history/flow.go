package history

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
)

// FlowOf returns the one flow that a text speaks of, or else neither.
func FlowOf(text string) laws.Flow {
	delivery := words.Is(text, words.Delivery) || words.Mentions(text, "delivery")
	pickup := words.Is(text, words.Pickup) || words.Mentions(text, "pickup")
	switch {
	case delivery == pickup:
		return anyFlow
	case delivery:
		return laws.Delivery
	}
	return laws.Pickup
}

// settleFlow decides what a table's amounts are, where neither their headers nor their rows say.
func (r *reader) settleFlow() error {
	fields := r.groups[0].fields
	open := slices.IndexFunc(fields, func(f field) bool { return f.flow == anyFlow })
	if open < 0 || r.Has(movementColumn) {
		return nil
	}
	if r.flow = FlowOf(r.log.Options.GetFlow()); r.flow != anyFlow {
		return nil
	}
	place := r.At(r.HeaderRow(), fields[open].column)
	for _, label := range r.Labels() {
		if r.flow = FlowOf(label); r.flow != anyFlow {
			r.log.report.Notef("%s: each amount was taken for a %s, as %s suggests; if it is not, give --flow", place, r.flow, report.Quote(label))
			return nil
		}
	}
	flow, err := r.expectedFlow()
	if r.flow = flow; err != nil {
		return err
	}
	if flow == anyFlow {
		return fmt.Errorf("%s: nothing says whether the amounts were delivered or picked up; give --flow delivery or --flow pickup", place)
	}
	r.log.report.Warnf("%s: each amount was taken for a %s, which is what the stops' usual amounts suggest; if it is not, give --flow", place, flow)
	return nil
}

// expectedFlow returns the only flow that the stops have, or the one whose means are close
// to the table's while the other's are not.
func (r *reader) expectedFlow() (laws.Flow, error) {
	var has [2]bool
	for _, stop := range r.log.Stops {
		for slot, mean := range stop.Means {
			has[slot%2] = has[slot%2] || mean > 0
		}
	}
	switch {
	case has[laws.Delivery] != has[laws.Pickup]:
		return laws.Flow(slices.Index(has[:], true)), nil
	case !has[laws.Delivery] || len(r.log.Schema.products) > 1:
		return anyFlow, nil
	}
	r.flow = laws.Delivery
	trial := newStore(len(r.log.Stops), 2, r.log.rows.inMemory)
	defer trial.close()
	defer r.Rewind()
	if err := r.read(newMatcher(r.log.Stops), trial); err != nil {
		return anyFlow, err
	}
	var apart [2]float64
	var all float64
	for i, stop := range r.log.Stops {
		var sum, count float64
		for _, row := range trial.of(i) {
			if x := row.amounts[laws.Delivery]; x >= 0 {
				sum, count = sum+x, count+1
			}
		}
		if count > 0 && stop.Means != nil {
			all += sum / count
			for flow := range apart {
				apart[flow] += math.Abs(sum/count - stop.Means[flow])
			}
		}
	}
	const near, far = 0.3, 2
	for flow := range apart {
		if apart[flow] < near*all && apart[1-flow] > max(far*apart[flow], near*all) {
			return laws.Flow(flow), nil
		}
	}
	return anyFlow, nil
}
