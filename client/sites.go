package client

import (
	"cmp"
	"context"
	"slices"

	"github.com/restockd/restock/client/internal/cargo"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// AtSite says that the vehicle is at the depot or another site, asked or not. The
// answer's first step is what to do there; [Workday.Done] or [Workday.Load] follows.
func (w *Workday) AtSite(ctx context.Context, site string) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		if err := cmp.Or(d.checkOpen(), d.checkSite(site)); err != nil {
			return err
		}
		return d.reach(ctx, site)
	})
}

// Load records that the vehicle leaves a site with something other than was advised, as
// when it starts the day partly loaded. An empty site means the last one before the next customer.
func (w *Workday) Load(ctx context.Context, site string, onBoard *restockv1.Amounts) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		load, err := d.vehicle().Read(onBoard)
		if err = cmp.Or(d.checkOpen(), err); err != nil {
			return err
		}
		if ahead := d.sitesAhead(); site == "" && len(ahead) == 0 {
			return fault.InvalidReport.Fieldf("site", "is required, since none is ahead")
		} else if site == "" {
			site = ahead[len(ahead)-1].Place
		}
		if err := d.checkSite(site); err != nil {
			return err
		}
		if d.goTo(site) {
			d.advice = withSteps(d.advice, d.advice.Steps[1:])
		} else {
			d.advice = withSteps(d.advice, d.stepsBesides(site))
		}
		if !d.unloads(site) && cargo.Total(load.Collected) == 0 {
			load.Collected = d.onBoard.Collected
		}
		if err := d.vehicle().CheckFits(load); err != nil {
			return err
		}
		d.add(leftSite(site, load))
		return d.decide(ctx)
	})
}

func (d *draft) checkSite(id string) error {
	// A policy lists only the sites of which it has more to say than their id.
	isAhead := func(step *restockv1.Step) bool { return step.Place == id }
	uses := func(stop *restockv1.PolicyStop) bool {
		return id != "" && (stop.DetourSite == id || stop.RoundTripSite == id)
	}
	if id != policy.Depot && d.site(id) == nil && !slices.ContainsFunc(d.sitesAhead(), isAhead) &&
		!slices.ContainsFunc(d.workday.route.outline().Stops, uses) {
		return fault.InvalidReport.Fieldf("site", "route %q has no site %.140q", d.workday.journal.routeID, id)
	}
	return nil
}

// reach advises a vehicle that has come to a site.
func (d *draft) reach(ctx context.Context, site string) error {
	before := d.advice
	switch steps := d.advice.Steps; {
	case d.goTo(site):
		if d.advice == before && before.Action == restockv1.Action_ACTION_START {
			return nil
		}
		d.advice = withSteps(d.advice, d.advice.Steps)
		d.advice.Action = restockv1.Action_ACTION_START
		return nil
	case site == policy.Depot && len(steps) == 1 && d.advice.Final:
		return nil
	case !d.hasLeft():
		d.add(leftSite(policy.Depot, cargo.Load{}))
	}
	here := &restockv1.Step{Kind: restockv1.StepKind_STEP_KIND_RELOAD, Place: site}
	if ahead := d.sitesAhead(); len(ahead) > 0 {
		here.GoodsOnDeparture, here.Loads = ahead[len(ahead)-1].GoodsOnDeparture, ahead[len(ahead)-1].Loads
	}
	d.advice = withSteps(d.advice, append([]*restockv1.Step{here}, d.stepsBesides(site)...))
	d.advice.Action = restockv1.Action_ACTION_START
	return d.decide(ctx)
}
