package mobile

import (
	"github.com/restockd/restock/client"
	"github.com/restockd/restock/client/internal/cargo"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// The kinds of step.
const (
	// StepReload is at a site: unload, and leave with the step's goods.
	StepReload = int(restockv1.StepKind_STEP_KIND_RELOAD)
	// StepReturn is back at a customer that was left short.
	StepReturn = int(restockv1.StepKind_STEP_KIND_RETURN)
	// StepVisit is at the next customer.
	StepVisit = int(restockv1.StepKind_STEP_KIND_VISIT)
	// StepEnd is at the depot, to park.
	StepEnd = int(restockv1.StepKind_STEP_KIND_END)
)

// Advice is what to do next.
type Advice struct {
	// Steps are the places to drive to, in order. A day that is over has none.
	Steps *Steps
	// NextCustomer is the id to give to Serve, or "depot" if no stop remains.
	NextCustomer string
	// Offline says that the answer comes from the plan on the device.
	Offline bool
}

func advice(answer client.Answer, err error) (*Advice, error) {
	if err != nil {
		return nil, withReason(err)
	}
	return &Advice{Steps: &Steps{answer.Steps}, NextCustomer: answer.NextCustomer, Offline: answer.Offline}, nil
}

// Step is one place to drive to, and what to do there.
type Step struct {
	// Kind is StepReload, StepReturn, StepVisit or StepEnd.
	Kind int
	// Place is the id of the site or customer.
	Place string
	// Name is the place's name, or else its id.
	Name string
	// Located says that the route gives Lat and Lon.
	Located  bool
	Lat, Lon float64
	// Amounts are, at a site, the goods to leave with and the material to unload. On a
	// return they are what to deliver and to collect.
	Amounts *Amounts
}

// Steps is a list of steps.
type Steps struct{ steps []*restockv1.Step }

// Count returns the list's length.
func (s *Steps) Count() int { return len(s.steps) }

// Get returns a step, 0 first, or nothing if the list is shorter.
func (s *Steps) Get(i int) *Step {
	if i < 0 || i >= len(s.steps) {
		return nil
	}
	step := s.steps[i]
	amounts := cargo.Load{Goods: cargo.Goods(step), Collected: cargo.Unloaded(step)}
	if int(step.Kind) == StepReturn {
		amounts = cargo.HandedOver(step)
	}
	name := step.Name
	if name == "" {
		name = step.Place
	}
	return &Step{
		Kind: int(step.Kind), Place: step.Place, Name: name, Amounts: &Amounts{amounts.Amounts()},
		Located: step.Location != nil, Lat: step.Location.GetLat(), Lon: step.Location.GetLon(),
	}
}

// Names is a list of products or compartments.
type Names struct{ names []string }

// Count returns the list's length.
func (n *Names) Count() int { return len(n.names) }

// Get returns a name, 0 first, or "" if the list is shorter.
func (n *Names) Get(i int) string {
	if i < 0 || i >= len(n.names) {
		return ""
	}
	return n.names[i]
}

// Amounts are goods and collected material.
type Amounts struct{ amounts *restockv1.Amounts }

// NewAmounts returns amounts of one product. With compartments, give 0 and 0, and then each part.
func NewAmounts(goods, collected float64) *Amounts {
	return &Amounts{&restockv1.Amounts{Delivery: goods, Pickup: collected}}
}

func (a *Amounts) proto() *restockv1.Amounts {
	if a == nil {
		return nil
	}
	return a.amounts
}

// Goods returns the goods, of all products together.
func (a *Amounts) Goods() float64 { return cargo.Total(cargo.Of(a.amounts).Goods) }

// Collected returns the collected material, of all compartments together.
func (a *Amounts) Collected() float64 { return cargo.Total(cargo.Of(a.amounts).Collected) }

// GoodsOf returns the goods of one product.
func (a *Amounts) GoodsOf(product string) float64 { return a.amounts.GetDeliveries()[product] }

// CollectedIn returns the collected material of one compartment.
func (a *Amounts) CollectedIn(compartment string) float64 { return a.amounts.GetPickups()[compartment] }

// PutGoods sets the goods of one product.
func (a *Amounts) PutGoods(product string, amount float64) {
	put(&a.editable().Deliveries, product, amount)
}

// PutCollected sets the collected material of one compartment.
func (a *Amounts) PutCollected(compartment string, amount float64) {
	put(&a.editable().Pickups, compartment, amount)
}

func (a *Amounts) editable() *restockv1.Amounts {
	if a.amounts == nil {
		a.amounts = new(restockv1.Amounts)
	}
	return a.amounts
}

func put(amounts *map[string]float64, name string, amount float64) {
	if *amounts == nil {
		*amounts = make(map[string]float64)
	}
	(*amounts)[name] = amount
}
