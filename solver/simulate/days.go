package simulate

import (
	"fmt"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
)

// FollowRules drives one day under each of some rules. The day has what each of the
// route's customers wanted. Of a result, only the cost and the two counts are set.
func FollowRules(route *restockv1.Route, day []*restockv1.Amounts, rules []Rule) ([]Result, error) {
	checked, err := model.Read(route)
	if err != nil {
		return nil, err
	}
	if len(day) != len(checked.Stops) {
		return nil, fmt.Errorf("the day has %d visits for %d customers", len(day), len(checked.Stops))
	}
	visits := make([]Visit, len(day))
	for i, wanted := range day {
		visits[i] = Visit{wanted.GetDelivery(), wanted.GetPickup()}
	}
	results := make([]Result, len(rules))
	for i, rule := range rules {
		o := rule.follow(checked, visits)
		results[i] = Result{MeanCost: o.cost, SiteVisits: float64(o.siteVisits), ShortStops: float64(o.shortStops)}
	}
	return results, nil
}
