package load

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/restockd/restock/internal/fault"
)

// Pace says how hard and how long a fleet is played.
type Pace struct {
	// Rate is reports a second from the whole fleet. At 0 each vehicle reports again
	// as soon as it has its answer.
	Rate float64
	// The run ends after Duration, or after Reports unless that is 0.
	Duration time.Duration
	Reports  int64
}

// Result is what a run measured. Only right answers count as decisions.
type Result struct {
	Vehicles  int     `json:"vehicles"`
	Decisions int64   `json:"decisions"`
	Seconds   float64 `json:"seconds"`
	Rate      float64 `json:"decisions_per_second"`
	Latency   Latency `json:"latency_seconds"`
	// Errors are counted by reason. A vehicle whose stream breaks drops out.
	Errors map[string]int64 `json:"errors"`
}

// run is the state that vehicles share during one Play.
type run struct {
	Pace
	end       time.Time
	stop      context.CancelFunc
	sent      atomic.Int64
	latencies histogram
	mu        sync.Mutex
	errors    map[string]int64
}

// Play drives until the pace's limits are reached or the context ends.
func (f *Fleet) Play(ctx context.Context, pace Pace) Result {
	start := time.Now()
	end := start.Add(pace.Duration)
	ctx, stop := context.WithDeadline(ctx, end)
	defer stop()
	r := &run{Pace: pace, end: end, stop: stop, errors: make(map[string]int64)}
	var driving sync.WaitGroup
	for i, v := range f.vehicles {
		driving.Go(func() { r.drive(ctx, v, start.Add(r.timeFor(i)), r.timeFor(len(f.vehicles))) })
	}
	parked := make(chan struct{})
	context.AfterFunc(ctx, func() {
		select {
		case <-parked:
		case <-time.After(patience):
			f.hangUp()
		}
	})
	driving.Wait()
	close(parked)

	seconds := time.Since(start).Seconds()
	decisions, latency := r.latencies.summarize()
	return Result{len(f.vehicles), decisions, seconds, float64(decisions) / seconds, latency, r.errors}
}

// timeFor returns how long a number of reports take at the rate, up to the whole run.
func (p Pace) timeFor(reports int) time.Duration {
	if p.Rate == 0 {
		return 0
	}
	if seconds := float64(reports) / p.Rate; seconds < p.Duration.Seconds() {
		return time.Duration(seconds * float64(time.Second))
	}
	return p.Duration
}

// drive reports once a period, or without pause if that is 0.
func (r *run) drive(ctx context.Context, v *vehicle, due time.Time, period time.Duration) {
	// free is when the last answer would have come had this program's timers been exact.
	var free time.Time
	for ; r.await(ctx, due); due = due.Add(period) {
		sent := time.Now()
		refusal, err := v.ask()
		latency := time.Since(sent)
		if period > 0 {
			// A report that had to wait for the answer before it is charged that wait, or a
			// stall would show in one sample a vehicle, however long it was.
			latency += max(free.Sub(due), 0)
			free = due.Add(latency)
		}
		switch {
		case err != nil:
			r.count(err)
			return
		case refusal != nil:
			r.count(refusal)
		default:
			r.latencies.add(latency)
		}
	}
}

// await waits until a report is due, and says whether the run still has a place for it.
func (r *run) await(ctx context.Context, due time.Time) bool {
	if wait := time.Until(due); wait > 0 {
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
	// A timer for the very end can fire before the context does.
	if ctx.Err() != nil || !due.Before(r.end) {
		return false
	}
	if r.Reports == 0 {
		return true
	}
	sent := r.sent.Add(1)
	if sent == r.Reports {
		r.stop()
	}
	return sent <= r.Reports
}

func (r *run) count(err error) {
	cause := fault.From(err)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.errors[cmp.Or(cause.Reason, "STREAM_BROKEN")]++
}
