package main

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
)

const (
	eventRate    = 1000
	eventSenders = 200
)

// journal sets restock's answers, while it also records events, against the echo's with no events.
func (l *lab) journal(ctx context.Context) error {
	return l.againstEcho(ctx, "journal.db", func(server *child.Server, ours, theirs *load.Fleet) error {
		backend, err := l.client(server, auth.Grant{Role: auth.Planner}, client.Options{})
		if err != nil {
			return err
		}
		defer backend.Close()
		events := &eventLoad{journal: restockv1.NewDayServiceClient(backend.Conn())}
		answers := row{work: "Decisions a second beside 1,000 events a second", against: "the echo", format: "%.0f", target: 0.75, atLeast: true}
		recorded := row{work: "Events a second that were durable meanwhile", against: "those due", format: "%.0f"}
		for range l.turns {
			var turn errgroup.Group
			var during load.Result
			turn.Go(func() (err error) {
				during, err = play(ctx, ours, load.Pace{Duration: l.turn})
				return err
			})
			rate, err := events.send(ctx, l.turn)
			if err := errors.Join(err, turn.Wait()); err != nil {
				return err
			}
			alone, err := play(ctx, theirs, load.Pace{Duration: l.turn})
			if err != nil {
				return err
			}
			answers.add(during.Rate, alone.Rate)
			recorded.add(rate, eventRate)
		}
		answers.print()
		recorded.print()
		return nil
	})
}

// eventLoad is vehicles that each send one event in a call, as they do between stops.
type eventLoad struct {
	journal restockv1.DayServiceClient
	sent    [eventSenders]int
}

// send returns how many events a second were acknowledged.
func (e *eventLoad) send(ctx context.Context, duration time.Duration) (float64, error) {
	began, count := time.Now(), int(duration.Seconds()*eventRate)
	var senders sync.WaitGroup
	var failures [eventSenders]error
	for sender := range eventSenders {
		senders.Go(func() {
			for i := sender; i < count && failures[sender] == nil; i += eventSenders {
				time.Sleep(time.Until(began.Add(time.Duration(i) * time.Second / eventRate)))
				e.sent[sender]++
				_, failures[sender] = e.journal.RecordEvents(ctx, &restockv1.RecordEventsRequest{
					RouteId: routeID(sender % streams), DayId: fmt.Sprint("vehicle-", sender), Date: dateOf(0),
					Events: []*restockv1.Event{visitEvent(e.sent[sender], e.sent[sender], 1)},
				})
			}
		})
	}
	senders.Wait()
	return float64(count) / time.Since(began).Seconds(), errors.Join(failures[:]...)
}
