package forecast

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// costedDay is what a driven day came to.
type costedDay struct {
	date              string
	cost, untilShort  float64
	advised, followed uint32
}

// accounts costs a route's days, in order of date.
type accounts struct {
	maps  map[*restockv1.Route]*roads.Map
	flows roads.Errand
	loads standings
}

func (a *accounts) cost(day DrivenDay) (costedDay, error) {
	events := daylog.Effective(day.Events)
	if !slices.ContainsFunc(events, func(e *restockv1.Event) bool { return e.GetSiteVisit() != nil }) {
		return costedDay{}, errors.New("no visit to the depot or another site is recorded")
	}
	m, err := a.mapOf(day, events)
	if err != nil {
		return costedDay{}, err
	}
	// The other driver makes the same stops, the closed ones too, and moves the same amounts.
	driven := newMeter(m, day.Route.GetReloadCost())
	var stops []*restockv1.Visit
	for _, event := range events {
		id, moved := arrival(event)
		if id == "" {
			continue
		}
		place, ok := m.Find(id)
		if !ok {
			return costedDay{}, fmt.Errorf("the route has no place %.140q", id)
		}
		driven.goTo(place)
		stops = append(stops, &restockv1.Visit{Customer: id, Wanted: moved})
	}
	c := costedDay{date: day.Day.Date, cost: driven.park().cost}
	if math.IsInf(c.cost, 0) {
		return costedDay{}, errors.New("the legs of one of its sites are unknown")
	}
	if stops = oneEach(day.Route, m, stops); tooLarge(day.Route, stops) {
		return costedDay{}, fmt.Errorf("an amount is over %d times the capacity", mostLoads)
	}
	book := newRulebook(day.Route, a.flows|roads.Needs(day.Route.Customers...)|flowsOf(day.Route, stops))
	outcomes, err := follow(m, stops, book.rules[:book.untilShort])
	if err != nil {
		return costedDay{}, err
	}
	if len(a.loads) != len(outcomes) {
		if a.loads, err = newStandings(day.Route, m, book.rules[:book.untilShort], experience); err != nil {
			return costedDay{}, err
		}
	}
	c.untilShort = a.loads.next(outcomes).cost
	c.advised, c.followed = adviceFollowed(events, columnsOf(day.Route))
	return c, nil
}

func (a *accounts) mapOf(day DrivenDay, events []*restockv1.Event) (m *roads.Map, err error) {
	if len(day.Day.Added) > 0 {
		var order []string
		for _, event := range events {
			if id, _ := arrival(event); event.GetVisit() != nil || event.GetSkipped().GetClosed() {
				order = append(order, id)
			}
		}
		return roads.NewWith(day.Route, day.Day.Added, order)
	}
	if m = a.maps[day.Route]; m == nil {
		m, err = roads.New(day.Route)
		a.maps[day.Route] = m
	}
	return m, err
}

// arrival returns the place to which an event took the vehicle, if any, and what changed hands there.
func arrival(event *restockv1.Event) (place string, moved *restockv1.Amounts) {
	switch kind := event.Kind.(type) {
	case *restockv1.Event_SiteVisit:
		return kind.SiteVisit.GetSite(), nil
	case *restockv1.Event_Visit:
		return kind.Visit.GetCustomer(), daylog.HandedOver(kind.Visit)
	case *restockv1.Event_ReturnVisit:
		return kind.ReturnVisit.GetCustomer(), kind.ReturnVisit.GetHandedOver()
	case *restockv1.Event_Skipped:
		if kind.Skipped.GetClosed() {
			return kind.Skipped.Customer, nil
		}
	}
	return "", nil
}

// adviceFollowed counts the decisions of a day, one for the start and one for each stop,
// and those after which the vehicle went to the advised places with the advised loads.
func adviceFollowed(events []*restockv1.Event, columns []column) (advised, followed uint32) {
	var advice *restockv1.Decision
	var moves []*restockv1.Event
	settle := func() {
		if advice != nil {
			if advised++; matches(advice.Steps, moves, columns) {
				followed++
			}
		}
		advice, moves = nil, nil
	}
	// Advice that comes with no change to the stops answers the driver's own choice.
	changed := true
	for _, event := range events {
		switch place, _ := arrival(event); {
		case event.GetSiteVisit() != nil || event.GetReturnVisit() != nil:
			moves = append(moves, event)
		case place != "":
			settle()
			fallthrough
		case event.Kind != nil:
			changed = true
		}
		if event.Advice != nil && changed && len(moves) == 0 {
			advice, changed = event.Advice, false
		}
	}
	settle()
	return advised, followed
}

func matches(steps []*restockv1.Step, moves []*restockv1.Event, columns []column) bool {
	const weighingError = 0.02 // of the capacity
	for i, step := range steps {
		if step.GetKind() == restockv1.StepKind_STEP_KIND_VISIT || i == len(moves) {
			return i == len(moves) && step.GetKind() != restockv1.StepKind_STEP_KIND_RELOAD && step.GetKind() != restockv1.StepKind_STEP_KIND_RETURN
		}
		if place, _ := arrival(moves[i]); place != step.GetPlace() {
			return false
		}
		load, onBoard := &restockv1.Amounts{Delivery: step.GetGoodsOnDeparture(), Deliveries: step.GetLoads()}, moves[i].GetSiteVisit().GetOnBoard()
		if onBoard != nil && slices.ContainsFunc(columns, func(c column) bool {
			return c.flow == laws.Delivery && math.Abs(c.of(onBoard)-c.of(load)) > weighingError*c.capacity
		}) {
			return false
		}
	}
	return len(moves) == len(steps)
}
