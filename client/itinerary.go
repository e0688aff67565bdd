package client

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client/internal/cargo"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// itinerary writes steps that no policy spells out, while it follows what is on board.
type itinerary struct {
	day     *draft
	onBoard cargo.Load
	steps   []*restockv1.Step
}

func (d *draft) itinerary(onBoard cargo.Load) *itinerary { return &itinerary{day: d, onBoard: onBoard} }

// reload unloads at a site and leaves with the goods, as far as the site does either.
func (t *itinerary) reload(site string, goods map[string]float64) {
	var unloaded map[string]float64
	if t.day.unloads(site) {
		unloaded, t.onBoard.Collected = t.onBoard.Collected, nil
	}
	if t.day.loads(site) {
		t.onBoard = t.day.vehicle().Fit(cargo.Load{Goods: goods, Collected: t.onBoard.Collected})
	}
	step := t.add(restockv1.StepKind_STEP_KIND_RELOAD, site)
	step.Unload, step.Unloads = cargo.Total(unloaded), cargo.Named(unloaded)
}

// revisit hands over what it can of a debt, and returns the rest.
func (t *itinerary) revisit(customer string, debt cargo.Load) cargo.Load {
	handedOver := t.day.vehicle().Serve(t.onBoard, debt)
	t.onBoard = t.onBoard.After(handedOver)
	step := t.add(restockv1.StepKind_STEP_KIND_RETURN, customer)
	step.Deliver, step.Deliveries = cargo.Total(handedOver.Goods), cargo.Named(handedOver.Goods)
	step.Collect, step.Pickups = cargo.Total(handedOver.Collected), cargo.Named(handedOver.Collected)
	return debt.Less(handedOver)
}

// arrive goes to the next stop, or home.
func (t *itinerary) arrive() {
	if next := t.day.next(); next != policy.Depot {
		t.add(restockv1.StepKind_STEP_KIND_VISIT, next)
		return
	}
	t.onBoard.Goods = nil
	t.reload(policy.Depot, nil)
	t.steps[len(t.steps)-1].Kind = restockv1.StepKind_STEP_KIND_END
}

// then puts the itinerary before the steps of a decision, which may be nil.
func (t *itinerary) then(onward *restockv1.Decision) *restockv1.Decision {
	if onward != nil {
		onward.Steps = append(t.steps, onward.Steps...)
	}
	return onward
}

func (t *itinerary) add(kind restockv1.StepKind, place string) *restockv1.Step {
	step := &restockv1.Step{Kind: kind, GoodsOnDeparture: cargo.Total(t.onBoard.Goods), Loads: cargo.Named(t.onBoard.Goods)}
	t.day.address(step, place)
	t.steps = append(t.steps, step)
	return step
}

// address points a step at a place.
func (d *draft) address(step *restockv1.Step, id string) {
	var known place = d.site(id)
	if customer := d.customer(id); customer != nil && !isReload(step) {
		known = customer
	}
	step.Place, step.Name, step.Location = id, known.GetName(), proto.CloneOf(known.GetLocation())
}

type place interface {
	GetName() string
	GetLocation() *restockv1.Location
}

func (d *draft) vehicle() cargo.Vehicle {
	return cargo.VehicleOf(d.workday.route.outline(), d.workday.plan.day.outline())
}

// customer returns one of the route's or the day's customers, or nil.
func (d *draft) customer(id string) place {
	if position, ok := d.workday.route.policy.Position(id); ok {
		return d.workday.route.outline().Stops[position]
	}
	if i := slices.IndexFunc(d.Added, hasID(id)); i >= 0 {
		return d.Added[i]
	}
	return nil
}

func (d *draft) site(id string) *restockv1.Site {
	for _, site := range slices.Concat(d.workday.route.outline().Sites, d.workday.plan.day.outline().Sites) {
		if site.Id == id {
			return site
		}
	}
	return nil
}

func (d *draft) loads(site string) bool   { return d.site(site).GetDoes() != "unload" }
func (d *draft) unloads(site string) bool { return d.site(site).GetDoes() != "load" }
