package model

import (
	"cmp"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

const (
	// maxVehicles is the largest amount, in capacities: a report of more is refused too.
	maxVehicles = 100
	// maxAtoms bounds the work of listing a route's discrete laws.
	maxAtoms = 100_000_000
	// notableCut is the share of a law that its max may cut off without a warning.
	notableCut = 0.01
)

func (r *reader) readDemand(customer *restockv1.Customer, i int) (demand.Demand, error) {
	if len(customer.Joint) > 0 {
		return r.readJoint(customer)
	}
	delivery, err := r.readQuantity(customer.Delivery, i, "delivery")
	if err != nil {
		return demand.Demand{}, err
	}
	pickup, err := r.readQuantity(customer.Pickup, i, "pickup")
	if err != nil {
		return demand.Demand{}, err
	}
	rho := customer.Correlation
	if !(rho > -1 && rho < 1) {
		return demand.Demand{}, invalid("correlation", "must be above -1 and below 1, not %v", rho)
	}
	if rho != 0 && (customer.Delivery == nil || customer.Pickup == nil) {
		r.warnings.add(idleCorrelation, "customers[%d].correlation: has no effect without both a delivery and a pickup", i)
	}
	return demand.Pair(delivery, pickup, rho), nil
}

func (r *reader) readQuantity(written *restockv1.Law, i int, field string) (*demand.Law, error) {
	if written == nil {
		return demand.None, nil
	}
	law, err := r.readLaw(written)
	if err == nil {
		err = r.checkAmount("", law.High)
	}
	if err != nil {
		return nil, within(field, err)
	}
	if r.atoms += law.Atoms(); r.atoms > maxAtoms {
		return nil, fault.RouteTooLarge.Fieldf(field,
			"the laws so far span more than %d whole amounts in all; use continuous laws, such as gamma", maxAtoms)
	}
	if law.Cut > notableCut {
		r.warnings.add(cutLaw, "customers[%d].%s: %.1f %% of the law lies above its max of %.6g and is cut off; raise max to keep it",
			i, field, 100*law.Cut, r.limit(written))
	}
	return law, nil
}

func (r *reader) readJoint(customer *restockv1.Customer) (demand.Demand, error) {
	if customer.Delivery != nil || customer.Pickup != nil || customer.Correlation != 0 {
		return demand.Demand{}, invalid("joint", "stands instead of delivery, pickup and correlation, not beside them")
	}
	outcomes, total := make([]demand.Outcome, len(customer.Joint)), 0.0
	for i, row := range customer.Joint {
		o := demand.Outcome{Delivery: row.GetDelivery(), Pickup: row.GetPickup(), Weight: 1}
		if row != nil && row.Weight != nil {
			o.Weight = *row.Weight
		}
		err := cmp.Or(r.checkAmount("delivery", o.Delivery), r.checkAmount("pickup", o.Pickup), nonNegative("weight", o.Weight))
		if err != nil {
			return demand.Demand{}, within(indexed("joint", i), err)
		}
		outcomes[i], total = o, total+o.Weight
	}
	if total == 0 {
		return demand.Demand{}, invalid("joint", "every weight is 0")
	}
	return demand.Joint(outcomes), nil
}

func (r *reader) checkAmount(field string, amount float64) error {
	if err := nonNegative(field, amount); err != nil {
		return err
	}
	if amount > maxVehicles*r.capacity {
		return fault.RouteTooLarge.Fieldf(field, "reaches %.6g, more than %d times the capacity of %v", amount, maxVehicles, r.capacity)
	}
	return nil
}
