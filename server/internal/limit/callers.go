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

const minSweep = 1024

// Quotas are the limits on callers. A call counts as a stream while it runs.
type Quotas struct {
	Streams          int
	StreamsPerCaller int
	// Rate is each caller's requests a second; a second's worth may come at once.
	Rate int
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
		caller = &Caller{all: c, rate: rate.NewLimiter(rate.Limit(c.quotas.Rate), c.quotas.Rate)}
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
		return caller.streams == 0 && caller.rate.TokensAt(now) >= float64(c.quotas.Rate)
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
	if c.rate.AllowN(now, 1) {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if c.rate.Wait(ctx) != nil {
		return fault.RateLimited.Errorf("the caller is past its limit of %d requests a second", c.all.quotas.Rate)
	}
	return nil
}

// Pace counts one request, waiting for as long as the caller's rate demands.
func (c *Caller) Pace(ctx context.Context) error {
	delay := c.rate.Reserve().Delay()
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
