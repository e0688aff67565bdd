package service

import (
	"context"
	"strconv"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// GetStops returns what a driver needs of a route. Its costs and laws are a planner's to see.
func (s *Service) GetStops(ctx context.Context, request *restockv1.GetStopsRequest) (*restockv1.GetStopsResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	stored, err := s.Cache.Route(ctx, key, request.Revision)
	if err != nil {
		return nil, err
	}
	full := stored.Route
	route := &restockv1.Route{
		Id: full.Id, Name: full.Name, Unit: full.Unit, CostUnit: full.CostUnit, Learn: full.Learn,
		Capacity: full.Capacity, Compartments: full.Compartments, Sites: full.Sites,
	}
	for i, customer := range full.Customers {
		stop := asStop(customer)
		if stop.Id == "" {
			stop.Id = strconv.Itoa(i + 1)
		}
		route.Customers = append(route.Customers, stop)
	}
	return &restockv1.GetStopsResponse{Route: route, Revision: stored.Summary.Revision}, nil
}

func asStop(customer *restockv1.Customer) *restockv1.Customer {
	stop := &restockv1.Customer{
		Id: customer.Id, Name: customer.Name, Location: customer.Location,
		Delivery: usual(customer.Delivery), Pickup: usual(customer.Pickup),
		Deliveries: usualOfEach(customer.Deliveries), Pickups: usualOfEach(customer.Pickups),
	}
	var delivery, pickup, total float64
	for _, outcome := range customer.Joint {
		weight := 1.0
		if outcome.Weight != nil {
			weight = *outcome.Weight
		}
		delivery, pickup, total = delivery+weight*outcome.Delivery, pickup+weight*outcome.Pickup, total+weight
	}
	if total > 0 {
		stop.Delivery, stop.Pickup = laws.Fixed(delivery/total), laws.Fixed(pickup/total)
	}
	return stop
}

func usual(law *restockv1.Law) *restockv1.Law {
	if law == nil {
		return nil
	}
	mean := laws.Mean(law)
	if mean != law.GetFixed() { // a cut tail would show as 3.9998
		mean, _ = strconv.ParseFloat(strconv.FormatFloat(mean, 'g', 3, 64), 64)
	}
	return laws.Fixed(mean)
}

func usualOfEach(byName map[string]*restockv1.Law) map[string]*restockv1.Law {
	means := make(map[string]*restockv1.Law, len(byName))
	for name, law := range byName {
		means[name] = usual(law)
	}
	return means
}
