package client

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client/internal/cargo"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func isReload(step *restockv1.Step) bool { return step.Kind == restockv1.StepKind_STEP_KIND_RELOAD }
func isReturn(step *restockv1.Step) bool { return step.Kind == restockv1.StepKind_STEP_KIND_RETURN }

// isArrival holds for a decision's last step: the next customer, or the depot at night.
func isArrival(step *restockv1.Step) bool { return !isReload(step) && !isReturn(step) }

// follow records the first step ahead as done.
func (d *draft) follow() {
	step := d.advice.Steps[0]
	d.advice = withSteps(d.advice, d.advice.Steps[1:])
	switch step.Kind {
	case restockv1.StepKind_STEP_KIND_RELOAD:
		kept := d.onBoard.Less(cargo.Load{Collected: cargo.Unloaded(step)}).Collected
		goods := cargo.Goods(step)
		if !d.loads(step.Place) {
			goods = d.onBoard.Goods
		}
		d.add(leftSite(step.Place, cargo.Load{Goods: goods, Collected: kept}))
	case restockv1.StepKind_STEP_KIND_RETURN:
		d.add(returned(step.Place, cargo.HandedOver(step)))
	case restockv1.StepKind_STEP_KIND_END:
		d.park()
	}
}

func (d *draft) followUntil(reached func(*restockv1.Step) bool) {
	for len(d.advice.Steps) > 0 && !reached(d.advice.Steps[0]) {
		d.follow()
	}
}

// goTo follows the advice as far as a site, and reports whether that is on the way.
func (d *draft) goTo(site string) bool {
	isThere := func(step *restockv1.Step) bool { return step.Place == site }
	if !slices.ContainsFunc(d.sitesAhead(), isThere) {
		return false
	}
	d.followUntil(isThere)
	return true
}

func (d *draft) park() {
	d.add(leftSite(policy.Depot, cargo.Load{}))
	d.add(&restockv1.Event{Kind: &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}})
	d.advice = d.decision(restockv1.Action_ACTION_FINISH, nil)
}

// sitesAhead returns the steps at sites that come before any customer.
func (d *draft) sitesAhead() []*restockv1.Step {
	steps := d.advice.GetSteps()
	if end := slices.IndexFunc(steps, func(step *restockv1.Step) bool { return !isReload(step) }); end >= 0 {
		return steps[:end]
	}
	return steps
}

// stepsBesides returns the steps ahead, without the sites that another has made needless.
func (d *draft) stepsBesides(site string) []*restockv1.Step {
	ahead := d.sitesAhead()
	needed := slices.DeleteFunc(slices.Clone(ahead), func(step *restockv1.Step) bool {
		return (d.loads(site) || !d.loads(step.Place)) && (d.unloads(site) || !d.unloads(step.Place))
	})
	return append(needed, d.advice.Steps[len(ahead):]...)
}

// owing returns the customer that the driver is to return to, or "".
func (d *draft) owing() string {
	if i := slices.IndexFunc(d.advice.GetSteps(), isReturn); i >= 0 {
		return d.advice.Steps[i].Place
	}
	return ""
}

func withSteps(decision *restockv1.Decision, steps []*restockv1.Step) *restockv1.Decision {
	changed := proto.CloneOf(decision)
	changed.Steps = steps
	return changed
}

func leftSite(site string, onBoard cargo.Load) *restockv1.Event {
	return &restockv1.Event{Kind: &restockv1.Event_SiteVisit{SiteVisit: &restockv1.SiteVisit{Site: site, OnBoard: onBoard.Amounts()}}}
}

func returned(customer string, handedOver cargo.Load) *restockv1.Event {
	return &restockv1.Event{Kind: &restockv1.Event_ReturnVisit{ReturnVisit: &restockv1.ReturnVisit{Customer: customer, HandedOver: handedOver.Amounts()}}}
}
