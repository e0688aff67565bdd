package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
)

const (
	roundStops   = 72
	twoYears     = 730
	plansPerTurn = 9
	eventRate    = 1000
	eventSenders = 200
)

// round is a made-up route that learns, in whole units or in kilograms.
type round struct {
	id, unit string
	scale    float64
}

func (r round) mean(stop int) float64 { return r.scale * (1 + float64(stop%6)) }

func (r round) route() *restockv1.Route {
	route := &restockv1.Route{Id: r.id, Unit: r.unit, Capacity: 60 * r.scale, Learn: true}
	for stop := range roundStops {
		law := laws.Spread{Poisson: r.scale == 1, CV: 0.5}.Around(r.mean(stop), route.Capacity)
		route.Customers = append(route.Customers, &restockv1.Customer{
			Id: strconv.Itoa(stop + 1), Pickup: law, ToDepot: new(8 + 6*math.Sin(float64(stop)/9)), ToNext: new(1.5),
		})
	}
	route.Customers[roundStops-1].ToNext = nil
	return route
}

// day visits about three stops in four.
func (r round) day(daysAgo int) *restockv1.RecordEventsRequest {
	random := rand.New(rand.NewPCG(uint64(daysAgo), 0))
	request := &restockv1.RecordEventsRequest{RouteId: r.id, Date: dateOf(daysAgo)}
	for stop := range roundStops {
		if random.IntN(4) == 0 {
			continue
		}
		amount := r.mean(stop) * math.Exp(0.5*random.NormFloat64())
		if r.scale == 1 {
			amount = math.Round(amount)
		}
		request.Events = append(request.Events, visitEvent(len(request.Events)+1, stop, amount))
	}
	return request
}

func visitEvent(sequence, stop int, pickup float64) *restockv1.Event {
	visit := &restockv1.Visit{Customer: strconv.Itoa(stop + 1), Wanted: &restockv1.Amounts{Pickup: pickup}}
	return &restockv1.Event{Source: "driver-1", Sequence: uint32(sequence), Time: timestamppb.Now(), Kind: &restockv1.Event_Visit{Visit: visit}}
}

func dateOf(daysAgo int) string { return time.Now().AddDate(0, 0, -daysAgo).Format(time.DateOnly) }

// plans times PlanDay from request to durable answer. Each plan is for another date, so
// each reads the journal, forecasts, solves and stores.
func (l *lab) plans(ctx context.Context) error {
	for _, r := range []round{{"bins", "bins", 1}, {"weights", "kg", 37.5}} {
		if err := l.plansOf(ctx, r); err != nil {
			return err
		}
	}
	return nil
}

func (l *lab) plansOf(ctx context.Context, r round) error {
	var planners [2]*client.Client
	for i, days := range []int{twoYears, 10 * twoYears} {
		server, err := l.serve(fmt.Sprint(r.id, days, ".db"))
		if err != nil {
			return err
		}
		defer server.Kill()
		if planners[i], err = l.client(server, auth.Grant{Role: auth.Planner}, client.Options{}); err != nil {
			return err
		}
		defer planners[i].Close()
		if _, err := planners[i].PutRoute(ctx, r.route()); err != nil {
			return err
		}
		journal := restockv1.NewDayServiceClient(planners[i].Conn())
		if err := forEach(ctx, days, 32, func(ago int) error { return errorOf(journal.RecordEvents(ctx, r.day(ago+1))) }); err != nil {
			return err
		}
	}

	quick := row{work: "PlanDay, 72 stops, two years of journal, in " + r.unit, against: "the limit", format: "%.1f ms", target: 1}
	level := row{work: "The same with ten times the journal", against: "two years", format: "%.1f ms", target: 1}
	for turn := range l.turns {
		var times [2][]float64
		for plan := range 2 * plansPerTurn {
			which, ago := (plan+plan/2)%2, turn*plansPerTurn+plan/2 // neither always goes first
			began := time.Now()
			response, err := restockv1.NewPolicyServiceClient(planners[which].Conn()).PlanDay(ctx, &restockv1.PlanDayRequest{RouteId: r.id, Date: dateOf(ago)})
			if err != nil {
				return err
			} else if response.Unchanged {
				return errors.New("a plan was stored already")
			}
			times[which] = append(times[which], ms*time.Since(began).Seconds())
		}
		quick.add(median(times[0]), 100)
		level.add(median(times[1]), median(times[0]))
	}
	quick.print()
	level.print()
	return nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func errorOf[T any](_ T, err error) error { return err }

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
