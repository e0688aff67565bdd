package daylog

import (
	"slices"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Forget returns the events without anything that they say of a customer, and whether
// they said anything. An event about the customer keeps only its place in the day, so
// that sending it again does not bring it back.
func Forget(events []*restockv1.Event, customer string) (rest []*restockv1.Event, changed bool) {
	for _, event := range events {
		cleaned := proto.CloneOf(event)
		forget(cleaned, customer)
		rest, changed = append(rest, cleaned), changed || !proto.Equal(cleaned, event)
	}
	return rest, changed
}

func forget(event *restockv1.Event, customer string) {
	if slices.Contains([]string{
		event.GetVisit().GetCustomer(), event.GetReturnVisit().GetCustomer(),
		event.GetSkipped().GetCustomer(), event.GetPlaced().GetCustomer(),
	}, customer) {
		event.Kind, event.Advice = nil, nil
	}
	if placed := event.GetPlaced(); placed.GetBefore() == customer {
		placed.Before = ""
	}
	if choice := event.GetChosen(); choice != nil {
		choice.Stops = slices.DeleteFunc(choice.Stops, func(stop string) bool { return stop == customer })
		choice.Added = slices.DeleteFunc(choice.Added, func(added *restockv1.Customer) bool { return added.GetId() == customer })
	}
	advice := event.Advice
	if advice.GetCustomer() == customer || advice.GetNextCustomer() == customer ||
		slices.ContainsFunc(advice.GetSteps(), func(step *restockv1.Step) bool { return step.GetPlace() == customer }) {
		event.Advice = nil
	}
}
