package pool

import (
	"context"
	"runtime"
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

// atRate counts so many decisions a second on each core.
func atRate(rate int) func() uint64 {
	began := time.Now()
	return func() uint64 {
		return uint64(time.Since(began) * time.Duration(rate*runtime.GOMAXPROCS(0)) / time.Second)
	}
}

func TestWorkersGiveWayToDrivers(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		route string
		rate  int
		rest  time.Duration
	}{{"quick", 0, 0}, {"quick", 2000, ms}, {"quick", 6000, 3 * ms}, {"quick", 100_000, 4 * ms}, {"long", 2000, maxRest}} {
		synctest.Test(t, func(t *testing.T) {
			pool := New(Options{Workers: 1, Bytes: 100, Timeout: time.Minute, Decisions: atRate(c.rate), Prepare: prepare})
			began, takes := time.Now(), plans[c.route].takes
			// The rest delays the next route, not the answer to this one.
			for _, want := range []time.Duration{takes, takes + c.rest + takes} {
				if _, err := pool.Solve(t.Context(), &restockv1.Route{Id: c.route}); err != nil || time.Since(began) != want {
					t.Errorf("%s at %d a second: ended after %v with %v, want %v", c.route, c.rate, time.Since(began), err, want)
				}
			}
		})
	}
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
			pool := New(Options{Workers: c.workers, Bytes: 100, Timeout: time.Minute, Decisions: atRate(0), Prepare: prepare})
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
