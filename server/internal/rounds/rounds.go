// Package rounds is the PlannerService. A search runs on one core, in short turns on the
// solver pool, so that drivers' answers and other solves go first.
package rounds

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"google.golang.org/grpc"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/pool"
)

const (
	// After its search, a call has this long to solve the rounds that it found.
	finishWithin = time.Minute
	usualSearch  = 10 * time.Second
)

// Options configure the service.
type Options struct {
	Pool *pool.Pool
	// Searches is how many may run at once. One fleet may have half of them, rounded up.
	Searches int
	// Longest is the most time that one may search.
	Longest time.Duration
}

// Service implements the PlannerService.
type Service struct {
	restockv1.UnimplementedPlannerServiceServer
	options Options

	mu      sync.Mutex
	running int
	byFleet map[string]int
}

// New returns the service.
func New(options Options) *Service { return &Service{options: options, byFleet: map[string]int{}} }

// PlanRounds implements the RPC.
func (s *Service) PlanRounds(request *restockv1.PlanRoundsRequest, stream grpc.ServerStreamingServer[restockv1.PlanRoundsResponse]) error {
	longest := s.options.Longest
	if request.Seconds > longest.Seconds() {
		return fault.InvalidRequest.Fieldf("seconds", "this server searches for at most %v, not %v", longest.Seconds(), request.Seconds)
	}
	if request.Iterations > 0 {
		request.Seconds = cmp.Or(request.Seconds, longest.Seconds())
	}
	request.Seconds = cmp.Or(request.Seconds, min(usualSearch, longest).Seconds())

	progress := startProgress(stream)
	defer progress.stop()
	plan, err := s.plan(stream.Context(), request, progress.set)
	if progress.stop(); err != nil {
		return err
	}
	return stream.Send(&restockv1.PlanRoundsResponse{Update: &restockv1.PlanRoundsResponse_Plan{Plan: plan}})
}

// plan holds one of the searches. It sends nothing, so a caller that does not read cannot keep it.
func (s *Service) plan(ctx context.Context, request *restockv1.PlanRoundsRequest, progress func(*restockv1.PlanProgress)) (*restockv1.RoundsPlan, error) {
	leave, err := s.enter(gate.From(ctx).Fleet)
	if err != nil {
		return nil, err
	}
	defer leave()
	limited, cancel := context.WithTimeout(ctx, s.options.Longest+finishWithin)
	defer cancel()
	plan, err := planner.Plan(limited, request, planner.Options{Workers: 1, Do: s.options.Pool.Do, Solve: s.options.Pool.Solve, Progress: progress})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil, fault.SolveTimeout.Errorf("the rounds took too long to solve; plan fewer customers at a time")
	}
	return plan, err
}

func (s *Service) enter(fleet string) (leave func(), err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running >= s.options.Searches || 2*s.byFleet[fleet] >= s.options.Searches {
		return nil, fault.PlannerBusy.Errorf("too many plans are being made; try again when one has finished")
	}
	s.running, s.byFleet[fleet] = s.running+1, s.byFleet[fleet]+1
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.running, s.byFleet[fleet] = s.running-1, s.byFleet[fleet]-1; s.byFleet[fleet] == 0 {
			delete(s.byFleet, fleet)
		}
	}, nil
}
