package server

import (
	"context"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/solver"
)

// heldSolves is the real solver, but that a route's id can make it misbehave.
type heldSolves struct {
	started, cancelled, release chan struct{}
}

type heldPlan struct {
	*solver.Plan
	*heldSolves
	id string
}

func newHeldSolves() *heldSolves {
	return &heldSolves{make(chan struct{}, 8), make(chan struct{}, 8), make(chan struct{})}
}

func (h *heldSolves) install(s *setup) {
	s.prepare = func(route *restockv1.Route) (pool.Plan, error) {
		plan, err := solver.Prepare(route, solver.Options{})
		return heldPlan{plan, h, route.Id}, err
	}
}

// put returns once the route's solve has begun.
func (h *heldSolves) put(f *fixture, id string) <-chan error {
	done := inBackground(func() error { return errorOf(f.put(smallRoute(id, 5))) })
	receive(f.t, h.started)
	return done
}

func (p heldPlan) Solve(ctx context.Context) (*solver.Result, error) {
	switch p.id {
	case "panics":
		panic("a private detail")
	case "held":
		p.started <- struct{}{}
		<-p.release
	case "stuck":
		p.started <- struct{}{}
		<-ctx.Done()
		p.cancelled <- struct{}{}
		return nil, ctx.Err()
	}
	result, err := p.Plan.Solve(ctx)
	if p.id == "unloadable" {
		result.File = result.File[1:]
	}
	return result, err
}

func TestAPanicFailsOneCall(t *testing.T) {
	t.Parallel()
	f := start(t, newHeldSolves().install, func(s *setup) { s.SolveWorkers, s.SolveQueue = 1, 1 })
	for range 3 {
		err := errorOf(f.put(smallRoute("panics", 5)))
		wantKind(t, err, fault.Internal)
		want(t, "the caller sees the cause", strings.Contains(err.Error(), "private"), false)
	}
	want(t, "over HTTP", f.fetch("PUT", "/v1/routes/panics", theirRoute).status, 500)
	responses := must(f.preload(smallRoute("panics", 5), smallRoute("a", 5)))
	wantKind(t, fault.FromProto(responses[0].GetError()), fault.Internal)
	want(t, "the next route's revision", responses[1].GetSummary().GetRevision(), 1)
	want(t, "panics", f.metric("restock_panics_total"), 5)
	wantText(t, f.logs.String(), "a private detail", "heldPlan.Solve")
}

func TestAPolicyThatCannotLoadNeverBecomesCurrent(t *testing.T) {
	t.Parallel()
	sound := start(t)
	must(sound.put(smallRoute("unloadable", 5)))
	f := start(t, newHeldSolves().install, func(s *setup) { s.Store = sound.config.Store })
	wantKind(t, errorOf(f.put(smallRoute("unloadable", 6))), fault.Internal)
	want(t, "list", f.listed(), "unloadable@1")
	want(t, "first load", must(f.decide(startOfDay("unloadable"))).Theta, 5)
}

func TestABusyPoolRefusesPutsAndAnswersDrivers(t *testing.T) {
	t.Parallel()
	solves := newHeldSolves()
	f := start(t, solves.install, func(s *setup) { s.SolveWorkers, s.SolveQueue = 1, 1 })
	must(f.put(smallRoute("a", 5)))
	caller, hangUp := f.cancellable()
	stuck := solves.put(caller, "stuck")
	wantKind(t, errorOf(f.put(smallRoute("b", 5))), fault.SolverBusy)
	must(f.decide(startOfDay("a")))

	hangUp()
	want(t, "code", status.Code(receive(t, stuck)), codes.Canceled)
	receive(t, solves.cancelled)
	eventually(t, "there is room again", func() bool { return errorOf(f.put(smallRoute("b", 5))) == nil })
}

func TestSolvesHaveADeadlineAndABudget(t *testing.T) {
	t.Parallel()
	f := start(t, newHeldSolves().install, func(s *setup) { s.SolveTimeout = 20 * time.Millisecond })
	wantKind(t, errorOf(f.put(smallRoute("stuck", 5))), fault.SolveTimeout)
	wantKind(t, errorOf(start(t, func(s *setup) { s.SolveBytes = 1 }).put(smallRoute("a", 5))), fault.RouteTooLarge)
}
