package cargo

import (
	"maps"
	"slices"
	"strings"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// As in a report, these are fractions of a compartment's capacity.
const (
	zeroTolerance = 1e-6
	weighingError = 0.01
)

// Vehicle is the compartments, each with the products that share it.
type Vehicle []*restockv1.Compartment

// VehicleOf returns the vehicle of the first policy. A policy lists only the products
// that its customers ask for, so the others may add some.
func VehicleOf(first *restockv1.PolicyFile, others ...*restockv1.PolicyFile) Vehicle {
	if len(first.Compartments) == 0 {
		return Vehicle{{Capacity: first.Capacity, Products: []string{""}}}
	}
	var vehicle Vehicle
	for _, compartment := range first.Compartments {
		products := slices.Clone(compartment.Products)
		for _, file := range others {
			for _, same := range file.Compartments {
				if same.Id == compartment.Id {
					products = append(products, same.Products...)
				}
			}
		}
		slices.Sort(products)
		vehicle = append(vehicle, &restockv1.Compartment{Id: compartment.Id, Capacity: compartment.Capacity, Products: slices.Compact(products)})
	}
	return vehicle
}

func (v Vehicle) hasOneProduct() bool { return v[0].Id == "" }

// Read refuses amounts that do not suit the vehicle.
func (v Vehicle) Read(amounts *restockv1.Amounts) (Load, error) {
	var products, compartments []string
	for _, compartment := range v {
		products, compartments = append(products, compartment.Products...), append(compartments, compartment.Id)
	}
	load := Of(amounts)
	load = Load{nameSole(load.Goods, products), nameSole(load.Collected, compartments)}
	if err := checkNames("delivery", "product", load.Goods, products); err != nil {
		return Load{}, err
	}
	return load, checkNames("pickup", "compartment", load.Collected, compartments)
}

// nameSole lets a bare amount stand for the only thing that it can be of.
func nameSole(amounts map[string]float64, known []string) map[string]float64 {
	if amount, bare := amounts[""]; bare && len(amounts) == 1 && len(known) == 1 {
		return map[string]float64{known[0]: amount}
	}
	return maps.Clone(amounts)
}

func checkNames(field, noun string, amounts map[string]float64, known []string) error {
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		switch amount := amounts[name]; {
		case !(amount >= 0 && amount <= 1e15):
			return fault.InvalidReport.Fieldf(field, "must be a number that is 0 or more, not %v", amount)
		case slices.Contains(known, name) || amount == 0:
		case len(known) == 0:
			return fault.InvalidReport.Fieldf(field, "this route delivers nothing")
		case name == "":
			return fault.InvalidReport.Fieldf(field, "give an amount for each %s: %s", noun, strings.Join(known, ", "))
		case known[0] == "":
			return fault.InvalidReport.Fieldf(field, "the vehicle has no compartments, so give one amount, without the name %.140q", name)
		default:
			return fault.InvalidReport.Fieldf(field, "there is no %s %.140q, only %s", noun, name, strings.Join(known, ", "))
		}
	}
	return nil
}

// CheckFits refuses more than the vehicle holds, beyond weighing error.
func (v Vehicle) CheckFits(load Load) error {
	for _, compartment := range v {
		if free := space(compartment, load); free < -weighingError*compartment.Capacity {
			return fault.InvalidReport.Fieldf("on_board", "%v is more than the capacity of %v",
				compartment.Capacity-free, compartment.Capacity)
		}
	}
	return nil
}

// Fit cuts the goods to the room that the collected material leaves.
func (v Vehicle) Fit(load Load) Load {
	goods := make(map[string]float64)
	for _, compartment := range v {
		room := max(compartment.Capacity-load.Collected[compartment.Id], 0)
		for _, product := range compartment.Products {
			goods[product] = min(load.Goods[product], room)
			room -= goods[product]
		}
	}
	return Load{goods, load.Collected}
}

// Serve returns what can change hands: the delivery comes first, and makes room.
func (v Vehicle) Serve(onBoard, wanted Load) (handedOver Load) {
	handedOver = Load{make(map[string]float64), make(map[string]float64)}
	for _, compartment := range v {
		upTo := func(wanted, limit float64) float64 {
			if wanted <= limit+zeroTolerance*compartment.Capacity {
				return wanted
			}
			return limit
		}
		for _, product := range compartment.Products {
			if wanted := wanted.Goods[product]; wanted > 0 {
				handedOver.Goods[product] = upTo(wanted, onBoard.Goods[product])
			}
		}
		if wanted := wanted.Collected[compartment.Id]; wanted > 0 {
			handedOver.Collected[compartment.Id] = upTo(wanted, max(space(compartment, onBoard.After(handedOver)), 0))
		}
	}
	return handedOver
}

// Report gives z and r at a customer, where due is what has not changed hands yet.
func (v Vehicle) Report(customer string, onBoard, due Load) *restockv1.Report {
	z, r := make(map[string]float64), make(map[string]float64)
	for _, compartment := range v {
		for _, product := range compartment.Products {
			z[product] = surplus(onBoard.Goods[product], due.Goods[product])
		}
		r[compartment.Id] = surplus(max(space(compartment, onBoard), 0), due.Collected[compartment.Id])
	}
	if v.hasOneProduct() {
		return &restockv1.Report{Customer: customer, Z: new(z[""]), R: new(r[""])}
	}
	return &restockv1.Report{Customer: customer, Goods: z, Space: r}
}

// Spent returns the load of a vehicle that has no goods and no room.
func (v Vehicle) Spent() Load {
	collected := make(map[string]float64)
	for _, compartment := range v {
		collected[compartment.Id] = compartment.Capacity
	}
	return Load{Collected: collected}
}

func surplus(have, due float64) float64 {
	if due > 0 {
		return -due
	}
	return have
}

func space(compartment *restockv1.Compartment, onBoard Load) float64 {
	free := compartment.Capacity - onBoard.Collected[compartment.Id]
	for _, product := range compartment.Products {
		free -= onBoard.Goods[product]
	}
	return free
}
