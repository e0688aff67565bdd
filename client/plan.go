package client

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"google.golang.org/grpc"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const planNote = "plan"

// PlanDay has the server solve a route for one date and that day's stops. A backend can
// so plan tomorrow ahead; a [Workday] calls it by itself.
func (c *Client) PlanDay(ctx context.Context, request *restockv1.PlanDayRequest) (*restockv1.PlanDayResponse, error) {
	response, err := c.policies.PlanDay(ctx, request)
	return response, c.explain(ctx, err)
}

// plan is the Day that a workday is on, and what it was planned for.
type plan struct {
	day *Day
	planFacts
}

// planFacts are kept on disk, so that a resumed day goes on with the same plan.
type planFacts struct {
	Revision uint32 `json:"revision"`
	PolicyID string `json:"policy_id"`
	// RouteRevision is 0 while the day is on the route's own policy.
	RouteRevision uint32 `json:"route_revision"`
	Visits        int    `json:"visits"`
	AgainAfter    int    `json:"again_after"`
}

// covers reports whether the plan has the customer, and after it exactly these stops.
func (p *plan) covers(customer string, stops []string) bool {
	position, ok := p.day.policy.Position(customer)
	return ok && slices.EqualFunc(p.day.outline().Stops[position+1:], stops,
		func(planned *restockv1.PolicyStop, id string) bool { return planned.Id == id })
}

// isDue reports whether the server can do better, even for the same stops.
func (p *plan) isDue(s situation) bool {
	if len(s.Remaining) == 0 {
		return false
	}
	return p.RouteRevision == 0 || s.RouteRevision != 0 && s.RouteRevision != p.RouteRevision ||
		p.AgainAfter > 0 && len(s.Visits) >= p.Visits+p.AgainAfter
}

// forgetVisitsAfter makes the plan due if it read the day's pace from a visit that is undone.
func (p *plan) forgetVisitsAfter(visits int) {
	if p.AgainAfter > 0 && visits < p.Visits {
		p.RouteRevision = 0
	}
}

func (w *Workday) usePlan(next plan) {
	if w.plan.day != nil && w.plan.day != next.day {
		w.plan.day.Close()
	}
	w.plan = next
}

// replan gets the plan for a vehicle at a place, or says why the old one must do.
func (d *draft) replan(ctx context.Context, at string, stops []string) error {
	w := d.workday
	if outage := w.plan.day.link.currentOutage(); outage != nil {
		return outage
	}
	if outage := w.noPlans.Load(); outage != nil {
		return *outage
	}
	ctx, _, stop := w.client.whileHeard(ctx, w.client.options.OpenTimeout)
	defer stop()
	request := d.planRequest(at, stops)
	next, err := w.fetchPlan(ctx, request)
	if IsOutage(err) {
		w.awaitPlans(request, err)
		if ctx.Err() != nil { // the report need not wait out the same silence
			w.plan.day.link.suspect(err)
		}
	}
	if err != nil {
		return err
	}
	next.Visits = len(d.Visits)
	w.usePlan(next)
	if note, err := json.Marshal(next.planFacts); err == nil {
		w.journal.folder.PutNote(w.journal.key, planNote, note)
	}
	return nil
}

// awaitPlans asks again in the background until the server plans. A server whose
// database is down still answers reports, so the link's own outage would not cover this.
func (w *Workday) awaitPlans(request *restockv1.PlanDayRequest, outage error) {
	w.noPlans.Store(&outage)
	w.background.Go(func() {
		defer w.noPlans.Store(nil)
		for delays := newBackOff(); pause(w.lifetime, delays); {
			ctx, cancel := context.WithTimeout(w.lifetime, connectTimeout)
			_, err := w.client.policies.PlanDay(ctx, request, grpc.WaitForReady(true))
			cancel()
			if !IsOutage(err) {
				return
			}
		}
	})
}

// planRequest leaves out the added customers that are done with, so that one which the
// server cannot plan for does not spoil the rest of the day.
func (d *draft) planRequest(at string, stops []string) *restockv1.PlanDayRequest {
	w := d.workday
	request := &restockv1.PlanDayRequest{
		RouteId: w.journal.routeID, Revision: cmp.Or(d.RouteRevision, w.route.revision), Date: w.options.Date,
		At: at, Stops: stops, Visits: slices.Clone(d.Visits),
	}
	for _, customer := range d.Added {
		if customer.Id == at || slices.Contains(stops, customer.Id) {
			request.Added = append(request.Added, customer)
		} else {
			request.Visits = slices.DeleteFunc(request.Visits, func(visit *restockv1.Visit) bool { return visit.Customer == customer.Id })
		}
	}
	return request
}

func (w *Workday) fetchPlan(ctx context.Context, request *restockv1.PlanDayRequest) (plan, error) {
	response, err := w.client.PlanDay(ctx, request)
	for delays := newBackOff(); (fault.RateLimited.Is(err) || fault.SolverBusy.Is(err)) && pause(ctx, delays); {
		response, err = w.client.PlanDay(ctx, request)
	}
	if err != nil {
		return plan{}, err
	}
	summary, day := response.GetSummary(), w.plan.day
	if summary.GetRevision() == 0 {
		return plan{}, linkDown.Errorf("%s sent no plan", w.client.target)
	}
	if summary.Revision != day.revision || summary.PolicyId != day.policyID {
		stored, err := w.client.GetPolicy(ctx, request.RouteId, summary.Revision)
		if err != nil {
			return plan{}, err
		}
		day = w.client.savedDay(request.RouteId, stored)
	}
	return plan{day, planFacts{
		Revision: day.revision, PolicyID: day.policyID, RouteRevision: request.Revision, AgainAfter: int(response.PlanAgainAfter),
	}}, nil
}
