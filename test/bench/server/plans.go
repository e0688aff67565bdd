package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	roundStops   = 72
	twoYears     = 730
	plansPerTurn = 9
)

// round is a made-up route that learns, in whole units or in kilograms.
type round struct {
	id, unit string
	scale    float64
}

func (r round) mean(stop int) float64 { return r.scale * (1 + float64(stop%6)) }

func (r round) route() *restockv1.Route {
	route := &restockv1.Route{Id: r.id, Unit: r.unit, Capacity: 60 * r.scale, Learn: true}
	route.Legs = &restockv1.Legs{Places: []string{"depot"}}
	random, points := rand.New(rand.NewPCG(1, 1)), []complex128{0}
	for stop := range roundStops {
		id, law := strconv.Itoa(stop+1), laws.Spread{Poisson: r.scale == 1, CV: 0.5}.Around(r.mean(stop), route.Capacity)
		route.Customers, route.Legs.Places = append(route.Customers, &restockv1.Customer{Id: id, Pickup: law}), append(route.Legs.Places, id)
		points = append(points, cmplx.Rect(4+8*random.Float64(), 2*math.Pi*float64(stop)/roundStops))
	}
	for _, from := range points {
		for _, to := range points {
			route.Legs.Costs = append(route.Legs.Costs, cmplx.Abs(to-from))
		}
	}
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
	reordered := row{work: "With two years, and reordered", against: "the limit", format: "%.1f ms", target: 1}
	for turn := range l.turns {
		var times [2][]float64
		for plan := range 2 * plansPerTurn {
			which := (plan + plan/2) % 2 // neither always goes first
			took, err := timePlan(ctx, planners[which], &restockv1.PlanDayRequest{RouteId: r.id, Date: dateOf(turn*plansPerTurn + plan/2)})
			if err != nil {
				return err
			}
			times[which] = append(times[which], took)
		}
		quick.add(median(times[0]), 100)
		level.add(median(times[1]), median(times[0]))
		took, err := timePlan(ctx, planners[0], &restockv1.PlanDayRequest{RouteId: r.id, Date: dateOf(l.turns*plansPerTurn + turn), Reorder: true})
		if err != nil {
			return err
		}
		reordered.add(took, 1000)
	}
	quick.print()
	level.print()
	reordered.print()
	return nil
}

// timePlan returns milliseconds.
func timePlan(ctx context.Context, planner *client.Client, request *restockv1.PlanDayRequest) (float64, error) {
	began := time.Now()
	response, err := restockv1.NewPolicyServiceClient(planner.Conn()).PlanDay(ctx, request)
	if response.GetUnchanged() {
		err = errors.New("a plan was stored already")
	}
	return ms * time.Since(began).Seconds(), err
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func errorOf[T any](_ T, err error) error { return err }
