// Package cargo does a driver's sums: what can change hands at a stop, and the z and
// r that this leaves. A vehicle with one product has one compartment and one
// product, both named "".
package cargo

import (
	"maps"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Load is what is on board, wanted or handed over. The zero value is nothing.
type Load struct {
	Goods     map[string]float64 // by product
	Collected map[string]float64 // by compartment
}

// Of reads amounts in either of their forms.
func Of(amounts *restockv1.Amounts) Load {
	return Load{byName(amounts.GetDelivery(), amounts.GetDeliveries()), byName(amounts.GetPickup(), amounts.GetPickups())}
}

// Goods returns the goods that a step leaves with.
func Goods(step *restockv1.Step) map[string]float64 { return byName(step.GoodsOnDeparture, step.Loads) }

// Unloaded returns the collected material that a step unloads.
func Unloaded(step *restockv1.Step) map[string]float64 { return byName(step.Unload, step.Unloads) }

// HandedOver returns what changes hands on a step that returns to a customer.
func HandedOver(step *restockv1.Step) Load {
	return Load{byName(step.Deliver, step.Deliveries), byName(step.Collect, step.Pickups)}
}

func byName(total float64, parts map[string]float64) map[string]float64 {
	if len(parts) > 0 || total == 0 {
		return parts
	}
	return map[string]float64{"": total}
}

// Amounts is the inverse of Of.
func (l Load) Amounts() *restockv1.Amounts {
	return &restockv1.Amounts{Delivery: l.Goods[""], Pickup: l.Collected[""], Deliveries: Named(l.Goods), Pickups: Named(l.Collected)}
}

// Named returns the amounts as a message's map has them: nil for one product.
func Named(amounts map[string]float64) map[string]float64 {
	if _, single := amounts[""]; single || len(amounts) == 0 {
		return nil
	}
	return maps.Clone(amounts)
}

// Total adds amounts up, in an order that does not vary.
func Total(amounts map[string]float64) (total float64) {
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		total += amounts[name]
	}
	return total
}

// IsEmpty reports whether the load is nothing.
func (l Load) IsEmpty() bool { return Total(l.Goods)+Total(l.Collected) == 0 }

// Less returns what remains of the load without the other.
func (l Load) Less(other Load) Load {
	return Load{less(l.Goods, other.Goods), less(l.Collected, other.Collected)}
}

// After returns what is on board once amounts have changed hands at a customer.
func (l Load) After(handedOver Load) Load {
	collected := make(map[string]float64)
	maps.Copy(collected, l.Collected)
	for compartment, amount := range handedOver.Collected {
		collected[compartment] += amount
	}
	return Load{less(l.Goods, handedOver.Goods), collected}
}

// less leaves out what is used up, and the dust that rounding makes of it.
func less(from, amounts map[string]float64) map[string]float64 {
	rest := make(map[string]float64)
	for name, amount := range from {
		if left := amount - amounts[name]; left > amount*1e-9 {
			rest[name] = left
		}
	}
	return rest
}
