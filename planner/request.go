package planner

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/planner/internal/search"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	defaultSeconds = 10
	mostSeconds    = 7 * 24 * 3600
	defaultShare   = 0.95
	highestShare   = 0.999
)

func checkRequest(request *restockv1.PlanRoundsRequest) error {
	customers := 0
	for _, route := range request.GetRoutes() {
		customers += len(route.GetCustomers())
	}
	shift := request.GetShift()
	switch {
	case len(request.GetRoutes()) == 0:
		return fault.InvalidRequest.Fieldf("routes", "a plan needs at least one")
	case customers > MaxCustomers:
		return fault.RouteTooLarge.Fieldf("routes", "they have %d customers, and one plan can have %d; plan them by area", customers, MaxCustomers)
	case request.Vehicles > MaxCustomers:
		return fault.InvalidRequest.Fieldf("vehicles", "must be at most %d, not %d", MaxCustomers, request.Vehicles)
	case request.Seconds > mostSeconds:
		return fault.InvalidRequest.Fieldf("seconds", "must be at most %d, which is a week, not %v", mostSeconds, request.Seconds)
	case shift != nil && shift.Length == 0:
		return fault.InvalidRequest.Fieldf("shift.length", "is required, and must be above 0")
	case shift.GetShare() > highestShare:
		return fault.InvalidRequest.Fieldf("shift.share", "must be at most %v, not %v; write 95 %% of days as 0.95", highestShare, shift.Share)
	}
	return cmp.Or(
		notNegative("max_load", request.MaxLoad),
		notNegative("seconds", request.Seconds),
		notNegative("shift.length", shift.GetLength()),
		notNegative("shift.share", shift.GetShare()),
		notNegative("shift.stop_time", shift.GetStopTime()),
		notNegative("shift.site_time", shift.GetSiteTime()),
		notNegative("shift.time_per_cost", shift.GetTimePerCost()),
	)
}

func notNegative(field string, value float64) error {
	if !(value >= 0) || math.IsInf(value, 0) {
		return fault.InvalidRequest.Fieldf(field, "must be a finite number that is not negative, not %v", value)
	}
	return nil
}

func readLimits(request *restockv1.PlanRoundsRequest, route *restockv1.Route, legs *roads.Map) (search.Limits, error) {
	limits := search.Limits{
		Vehicles: cmp.Or(int(request.Vehicles), len(request.Routes)),
		MaxLoad:  request.MaxLoad,
		Pins:     make([]search.Pin, len(route.Customers)),
	}
	for i, pin := range request.Pins {
		field := fmt.Sprintf("pins[%d]", i)
		at, found := legs.Find(pin.GetCustomer())
		if !found || legs.Customer(at) == nil {
			return limits, fault.CustomerNotFound.Fieldf(field, "there is no customer %.140q to pin", pin.GetCustomer())
		}
		pinned, vehicle := &limits.Pins[at-1], int(pin.Vehicle)
		switch {
		case vehicle > limits.Vehicles:
			return limits, fault.LimitsNotMet.Fieldf(field, "%q is pinned to vehicle %d, and there are only %d", pin.Customer, vehicle, limits.Vehicles)
		case vehicle > 0 && pinned.Vehicle > 0 && vehicle != pinned.Vehicle:
			return limits, fault.LimitsNotMet.Fieldf(field, "%q is pinned to both vehicle %d and vehicle %d", pin.Customer, pinned.Vehicle, vehicle)
		}
		*pinned = search.Pin{First: pinned.First || pin.First, Last: pinned.Last || pin.Last, Vehicle: cmp.Or(vehicle, pinned.Vehicle)}
	}
	if shift := request.Shift; shift != nil {
		limits.Shift = &search.Shift{
			Length: shift.Length, Share: cmp.Or(shift.Share, defaultShare),
			SiteTime: shift.SiteTime, TimePerCost: cmp.Or(shift.TimePerCost, 1),
		}
		for _, customer := range route.Customers {
			stopTime := *cmp.Or(customer.ServiceTime, &shift.StopTime)
			if err := notNegative(fmt.Sprintf("service_time of %q", customer.Id), stopTime); err != nil {
				return limits, err
			}
			limits.Shift.StopTimes = append(limits.Shift.StopTimes, stopTime)
		}
	}
	return limits, nil
}

// customerID names a customer as the solver does: by its position, if it has no id.
func customerID(route *restockv1.Route, i int) string {
	return cmp.Or(route.Customers[i].GetId(), strconv.Itoa(i+1))
}
