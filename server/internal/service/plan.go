package service

import (
	"context"
	"sync"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// planWindow is how many days of one call are under way at once: enough for solves to
// go on while earlier days share a commit.
const planWindow = 32

// PlanDay returns the revision for one day, or for what remains of it.
func (s *Service) PlanDay(ctx context.Context, request *restockv1.PlanDayRequest) (*restockv1.PlanDayResponse, error) {
	if err := gate.From(ctx).SpendPlan(); err != nil {
		return nil, err
	}
	places := placesFor(proto.Size(request), s.Queue)
	if !s.queue.TryAcquire(places) {
		return nil, fault.SolverBusy.Errorf("too many routes and days are waiting to be solved; try again shortly")
	}
	defer s.queue.Release(places)
	return s.plan(ctx, s.newWorkers(), request)
}

// PlanDays plans many days and answers each, in order. Limits slow it down and never refuse it.
func (s *Service) PlanDays(request *restockv1.PlanDaysRequest, stream restockv1.PolicyService_PlanDaysServer) error {
	if len(request.Days) == 0 {
		return fault.InvalidRequest.Fieldf("days", "needs at least one day")
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(stream.Context())
	defer cancel()
	workers, inOrder := s.newWorkers(), make(chan chan *restockv1.PlanDaysResponse, planWindow)
	running.Go(func() {
		defer close(inOrder)
		for _, day := range request.Days {
			places := placesFor(proto.Size(day), s.Queue)
			if gate.From(ctx).PacePlan(ctx) != nil || s.queue.Acquire(ctx, places) != nil {
				return
			}
			answer := make(chan *restockv1.PlanDaysResponse, 1)
			running.Go(func() {
				defer s.queue.Release(places)
				answer <- s.planOneOfMany(ctx, workers, day)
			})
			select {
			case inOrder <- answer:
			case <-ctx.Done():
				return
			}
		}
	})
	for answer := range inOrder {
		if err := stream.Send(<-answer); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (s *Service) planOneOfMany(ctx context.Context, workers workers, day *restockv1.PlanDayRequest) *restockv1.PlanDaysResponse {
	response := &restockv1.PlanDaysResponse{RouteId: gate.Clip(day.RouteId, 8*gate.MaxIDBytes)}
	if plan, err := s.plan(ctx, workers, day); err != nil {
		response.Result = &restockv1.PlanDaysResponse_Error{Error: s.Gate.Public(err).Proto("")}
	} else {
		response.Result = &restockv1.PlanDaysResponse_Plan{Plan: plan}
	}
	return response
}

func (s *Service) plan(ctx context.Context, workers workers, request *restockv1.PlanDayRequest) (response *restockv1.PlanDayResponse, err error) {
	defer func() { s.Metrics.Plans.WithLabelValues(resultOf(err, response.GetUnchanged())).Inc() }()
	defer s.Gate.Recover(&err)
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	if err := refuseUnknownFields(request, fault.InvalidRequest, "request"); err != nil {
		return nil, err
	}
	return s.Planner.Plan(ctx, workers, key, request)
}
