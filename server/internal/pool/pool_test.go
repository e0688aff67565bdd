package pool

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

type fakePlan struct {
	bytes int64
	takes time.Duration
}

func (p fakePlan) Bytes() int64  { return p.bytes }
func (p fakePlan) Work() float64 { return p.takes.Seconds() * 1e10 }
func (p fakePlan) Solve(context.Context) (*solver.Result, error) {
	time.Sleep(p.takes)
	return new(solver.Result), nil
}

var plans = map[string]fakePlan{
	"long":  {10, 10 * time.Second},
	"heavy": {60, 10 * time.Second},
	"quick": {10, time.Millisecond},
}

func prepare(route *restockv1.Route) (Plan, error) {
	if plan, ok := plans[route.Id]; ok {
		return plan, nil
	}
	return nil, fault.InvalidRoute.Errorf("bad")
}

func TestWhenSolvesEnd(t *testing.T) {
	const s, ms = time.Second, time.Millisecond
	for name, c := range map[string]struct {
		workers int
		routes  []string
		ends    []time.Duration
	}{
		"workers bound solves":       {2, []string{"long", "long", "long"}, []time.Duration{10 * s, 10 * s, 20 * s}},
		"memory bounds solves":       {2, []string{"heavy", "heavy"}, []time.Duration{10 * s, 20 * s}},
		"quick routes take one core": {1, []string{"quick", "quick", "quick"}, []time.Duration{ms, 2 * ms, 3 * ms}},
		"a quick route gets past":    {1, []string{"long", "long", "quick"}, []time.Duration{10 * s, 20 * s, spareAfter + ms}},
		"so does a refusal":          {1, []string{"long", "bad"}, []time.Duration{10 * s, spareAfter}},
	} {
		synctest.Test(t, func(t *testing.T) {
			pool := New(Options{Workers: c.workers, Bytes: 100, Timeout: time.Minute, Prepare: prepare})
			began := time.Now()
			for i, id := range c.routes {
				go func() {
					_, err := pool.Solve(t.Context(), &restockv1.Route{Id: id})
					if took := time.Since(began); took != c.ends[i] || (err != nil) != (id == "bad") {
						t.Errorf("%s: route %d ended after %v with %v, want %v", name, i, took, err, c.ends[i])
					}
				}()
				synctest.Wait()
			}
			time.Sleep(time.Hour)
			if pool.Busy() != 0 {
				t.Errorf("%s: %d seats are still taken", name, pool.Busy())
			}
		})
	}
}
