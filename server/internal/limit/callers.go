package limit

import (
	"context"
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/restockd/restock/internal/fault"
)

// patience is how long a request may be held back to fit its caller's rate. It
// turns a burst on one stream into back-pressure, not errors.
const patience = 20 * time.Millisecond

// planPatience is longer, since plans are fewer and a caller expects to wait for one.
const planPatience = 250 * time.Millisecond

const minSweep = 1024

// Quotas are the limits on callers. A call counts as a stream while it runs.
type Quotas struct {
	Streams          int
	StreamsPerCaller int
	// Rate is each caller's requests a second; a second's worth may come at once.
	Rate int
	// PlanRate is the same for the days that it has planned.
	PlanRate int
}

// Callers keeps the state of each caller that has a stream open or was busy lately.
type Callers struct {
	quotas Quotas

	mu      sync.Mutex
	byName  map[string]*Caller
	streams int
	sweepAt int
}

// Caller is one caller's share of the server.
type Caller struct {
	all     *Callers
	rate    *rate.Limiter
	plans   *rate.Limiter
	streams int
}

// NewCallers enforces the quotas.
func NewCallers(quotas Quotas) *Callers {
	return &Callers{quotas: quotas, byName: make(map[string]*Caller), sweepAt: minSweep}
}

// Open counts a stream of the named caller until [Caller.Close].
func (c *Callers) Open(name string) (*Caller, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.streams >= c.quotas.Streams {
		return nil, fault.TooManyStreams.Errorf("the server is at its limit of %d open streams", c.quotas.Streams)
	}
	caller := c.byName[name]
	if caller == nil {
		c.sweep()
		caller = &Caller{all: c, rate: perSecond(c.quotas.Rate), plans: perSecond(c.quotas.PlanRate)}
		c.byName[name] = caller
	}
	if caller.streams >= c.quotas.StreamsPerCaller {
		return nil, fault.TooManyStreams.Errorf("the caller is at its limit of %d open streams", c.quotas.StreamsPerCaller)
	}
	caller.streams++
	c.streams++
	return caller, nil
}

// sweep forgets the callers whose state is that of a newcomer, each time the table has doubled.
func (c *Callers) sweep() {
	if len(c.byName) < c.sweepAt {
		return
	}
	now := time.Now()
	maps.DeleteFunc(c.byName, func(_ string, caller *Caller) bool {
		return caller.streams == 0 && isRested(caller.rate, now) && isRested(caller.plans, now)
	})
	c.sweepAt = max(2*len(c.byName), minSweep)
}

// Close ends the stream that Open counted.
func (c *Caller) Close() {
	c.all.mu.Lock()
	defer c.all.mu.Unlock()
	c.streams--
	c.all.streams--
}

// Spend counts one request, or refuses it quickly if the caller is past its rate.
func (c *Caller) Spend(now time.Time) error {
	if !c.rate.AllowN(now, 1) && !allowsWithin(c.rate, patience) {
		return fault.RateLimited.Errorf("the caller is past its limit of %d requests a second", c.all.quotas.Rate)
	}
	return nil
}

// SpendPlan is Spend for a day's plan.
func (c *Caller) SpendPlan() error {
	if !allowsWithin(c.plans, planPatience) {
		return fault.RateLimited.Errorf("the caller is past its limit of %d plans a second", c.all.quotas.PlanRate)
	}
	return nil
}

// Pace counts one request, waiting for as long as the caller's rate demands.
func (c *Caller) Pace(ctx context.Context) error { return await(ctx, c.rate) }

// PacePlan is Pace for a day's plan.
func (c *Caller) PacePlan(ctx context.Context) error { return await(ctx, c.plans) }

func perSecond(n int) *rate.Limiter { return rate.NewLimiter(rate.Limit(n), n) }

func isRested(limiter *rate.Limiter, now time.Time) bool {
	return limiter.TokensAt(now) >= float64(limiter.Burst())
}

func allowsWithin(limiter *rate.Limiter, wait time.Duration) bool {
	ctx, cancel := context.WithTimeout(context.Background(), wait)
	defer cancel()
	return limiter.Wait(ctx) == nil
}

// await is the limiter's own Wait, but for giving up before the context's deadline.
func await(ctx context.Context, limiter *rate.Limiter) error {
	delay := limiter.Reserve().Delay()
	if delay == 0 {
		return nil
	}
	select {
	case <-time.After(delay):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
