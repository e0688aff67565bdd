package main

import (
	"context"
	"errors"
	"time"

	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/test/child"
)

const (
	streams = 64
	ms      = 1000
)

// againstEcho starts both servers, and connects a small fleet to each.
func (l *lab) againstEcho(ctx context.Context, store string, measure func(server *child.Server, ours, theirs *load.Fleet) error) error {
	if err := l.fill(ctx, store, streams, l.paper); err != nil {
		return err
	}
	server, err := l.serve(store)
	if err != nil {
		return err
	}
	defer server.Kill()
	echo, err := l.echo(l.paper)
	if err != nil {
		return err
	}
	defer echo.Kill()
	ours, err := l.connect(ctx, server, streams, streams)
	if err != nil {
		return err
	}
	defer ours.Close()
	theirs, err := l.connect(ctx, echo, streams, streams)
	if err != nil {
		return err
	}
	defer theirs.Close()
	return measure(server, ours, theirs)
}

func (l *lab) decisions(ctx context.Context) error {
	return l.againstEcho(ctx, "decisions.db", func(server *child.Server, ours, theirs *load.Fleet) error {
		return l.rateAndLatency(ctx, server, ours, theirs)
	})
}

func (l *lab) rateAndLatency(ctx context.Context, server *child.Server, ours, theirs *load.Fleet) error {
	rate := row{work: "Decisions a second over 64 streams", against: "the echo", format: "%.0f", target: 0.8, atLeast: true}
	var mean float64
	if err := l.takeTurns(ctx, ours, theirs, 0, func(a, b load.Result) {
		rate.add(a.Rate, b.Rate)
		mean += a.Rate / float64(l.turns)
	}); err != nil {
		return err
	}
	rate.print()

	quiet := row{work: "p99 latency at half that load", against: "the echo", format: "%.2f ms", target: 1.5}
	if err := l.takeTurns(ctx, ours, theirs, mean/2, func(a, b load.Result) { quiet.add(ms*a.Latency.P99, ms*b.Latency.P99) }); err != nil {
		return err
	}
	quiet.print()
	return l.duringPreload(ctx, server, ours, mean/2)
}

// takeTurns plays both fleets at one rate, after a short turn to warm up.
func (l *lab) takeTurns(ctx context.Context, ours, theirs *load.Fleet, rate float64, each func(ours, theirs load.Result)) error {
	for turn := range 1 + l.turns {
		pace := load.Pace{Rate: rate, Duration: l.turn}
		if turn == 0 {
			pace.Duration /= 4
		}
		a, errOurs := play(ctx, ours, pace)
		b, errTheirs := play(ctx, theirs, pace)
		if err := errors.Join(errOurs, errTheirs); err != nil {
			return err
		}
		if turn > 0 {
			each(a, b)
		}
	}
	return nil
}

// duringPreload drives for exactly as long as each preload takes, and then as long
// again in quiet: a shorter run would meet fewer of the machine's own stalls.
func (l *lab) duringPreload(ctx context.Context, server *child.Server, vehicles *load.Fleet, rate float64) error {
	busy := row{work: "The same while 1,000 routes are preloaded", against: "quiet", format: "%.2f ms", target: 5}
	for turn := range l.turns {
		routes := l.differentRoutes(turn)
		preloading, done := context.WithCancel(ctx)
		preloaded := make(chan error, 1)
		go func() {
			defer done()
			preloaded <- l.put(ctx, server, routes)
		}()
		during, err := play(preloading, vehicles, load.Pace{Rate: rate, Duration: time.Minute})
		if err := errors.Join(err, <-preloaded); err != nil {
			return err
		}
		quiet, err := play(ctx, vehicles, load.Pace{Rate: rate, Duration: time.Duration(during.Seconds * float64(time.Second))})
		if err != nil {
			return err
		}
		busy.add(ms*during.Latency.P99, ms*quiet.Latency.P99)
	}
	busy.print()
	return nil
}
