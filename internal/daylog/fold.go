package daylog

import (
	"cmp"
	"maps"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const depot = "depot"

// Fold adds a day's events up, in whatever order they are given. It leaves unset what
// events do not say: the day's route, id and date, and when it was last heard from.
func Fold(events []*restockv1.Event) *restockv1.Day {
	ids := make(map[ID]bool, len(events))
	for _, event := range events {
		ids[IDOf(event)] = true
	}
	t := tally{
		Day:     &restockv1.Day{State: restockv1.DayState_DAY_STATE_PLANNED, EventCount: uint32(len(ids))},
		visited: make(map[string]bool),
		added:   make(map[string]int),
	}
	for _, event := range Effective(events) {
		t.apply(event)
	}
	if t.State == restockv1.DayState_DAY_STATE_ENDED {
		t.At, t.OnBoard, t.Advice = depot, nil, nil
	}
	return t.Day
}

// FromVehicle reports whether an event is news of the vehicle: not only of the plan, and not from a log.
func FromVehicle(event *restockv1.Event) bool {
	if event.GetSource() == importSource {
		return false
	}
	return event.GetSiteVisit() != nil || event.GetVisit() != nil || event.GetReturnVisit() != nil ||
		event.GetSkipped().GetClosed() || event.GetAdvice() != nil
}

// HandedOver returns what changed hands at a visit.
func HandedOver(visit *restockv1.Visit) *restockv1.Amounts {
	return cmp.Or(visit.GetHandedOver(), visit.GetWanted())
}

// tally is a day while its events are being added up.
type tally struct {
	*restockv1.Day
	chosen  bool
	visited map[string]bool
	// added holds each added customer's place in Added.
	added map[string]int
}

func (t *tally) apply(event *restockv1.Event) {
	switch kind := event.Kind.(type) {
	case *restockv1.Event_Chosen:
		t.choose(kind.Chosen)
	case *restockv1.Event_Placed:
		t.place(kind.Placed)
	case *restockv1.Event_Skipped:
		t.skip(kind.Skipped)
	case *restockv1.Event_SiteVisit:
		t.arrive(kind.SiteVisit.GetSite())
		t.OnBoard = cmp.Or(kind.SiteVisit.GetOnBoard(), &restockv1.Amounts{})
	case *restockv1.Event_Visit:
		t.serve(kind.Visit.GetCustomer(), HandedOver(kind.Visit))
		t.Visits = append(t.Visits, kind.Visit)
	case *restockv1.Event_ReturnVisit:
		t.serve(kind.ReturnVisit.GetCustomer(), kind.ReturnVisit.GetHandedOver())
	case *restockv1.Event_Ended:
		t.State = restockv1.DayState_DAY_STATE_ENDED
	}
	// A new visit outdates the advice. A site visit or a return is one of its steps.
	if event.Advice != nil || event.GetVisit() != nil {
		t.Advice = event.Advice
	}
}

func (t *tally) choose(choice *restockv1.StopsChosen) {
	if choice.GetTentative() && t.chosen {
		return
	}
	t.chosen = true
	t.RouteRevision = cmp.Or(choice.GetRouteRevision(), t.RouteRevision)
	t.Remaining = nil
	named := make(map[string]bool, len(choice.GetStops()))
	for _, stop := range choice.GetStops() {
		if !t.visited[stop] && !named[stop] {
			t.Remaining = append(t.Remaining, stop)
		}
		named[stop] = true
	}
	t.Skipped = slices.DeleteFunc(t.Skipped, func(stop string) bool { return named[stop] })
	for _, customer := range choice.GetAdded() {
		t.add(customer)
	}
}

func (t *tally) place(placed *restockv1.StopPlaced) {
	if placed.GetAdded() != nil {
		t.add(placed.Added)
	}
	customer := placed.GetCustomer()
	if t.visited[customer] && !placed.GetAgain() {
		return
	}
	delete(t.visited, customer)
	t.strike(customer)
	at := slices.Index(t.Remaining, placed.GetBefore())
	if at < 0 {
		at = len(t.Remaining)
	}
	t.Remaining = slices.Insert(t.Remaining, at, customer)
}

func (t *tally) skip(skipped *restockv1.StopSkipped) {
	customer := skipped.GetCustomer()
	if skipped.GetClosed() {
		t.arrive(customer)
	}
	if !t.visited[customer] {
		t.strike(customer)
		t.Skipped = append(t.Skipped, customer)
	}
}

func (t *tally) serve(customer string, handedOver *restockv1.Amounts) {
	t.arrive(customer)
	t.strike(customer)
	t.visited[customer] = true
	t.OnBoard = Exchange(t.OnBoard, handedOver)
}

func (t *tally) arrive(place string) {
	t.At, t.State = place, max(t.State, restockv1.DayState_DAY_STATE_UNDER_WAY)
}

// strike takes a customer off the lists of remaining and skipped stops.
func (t *tally) strike(customer string) {
	same := func(stop string) bool { return stop == customer }
	t.Remaining, t.Skipped = slices.DeleteFunc(t.Remaining, same), slices.DeleteFunc(t.Skipped, same)
}

func (t *tally) add(customer *restockv1.Customer) {
	if place, known := t.added[customer.GetId()]; known {
		t.Added[place] = customer
		return
	}
	t.added[customer.GetId()] = len(t.Added)
	t.Added = append(t.Added, customer)
}

// Exchange returns what is on board after amounts have changed hands at a customer.
// Goods never fall below zero. A load that is not known, nil, stays unknown.
func Exchange(onBoard, handedOver *restockv1.Amounts) *restockv1.Amounts {
	if onBoard == nil {
		return nil
	}
	after := &restockv1.Amounts{
		Delivery:   max(onBoard.Delivery-handedOver.GetDelivery(), 0),
		Pickup:     onBoard.Pickup + handedOver.GetPickup(),
		Deliveries: maps.Clone(onBoard.Deliveries),
		Pickups:    maps.Clone(onBoard.Pickups),
	}
	for product, goods := range after.Deliveries {
		after.Deliveries[product] = max(goods-handedOver.GetDeliveries()[product], 0)
	}
	for compartment, amount := range handedOver.GetPickups() {
		if after.Pickups == nil {
			after.Pickups = make(map[string]float64)
		}
		after.Pickups[compartment] += amount
	}
	return after
}
