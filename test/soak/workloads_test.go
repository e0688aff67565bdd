//go:build unix

package soak

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// ledger holds what each round had acknowledged.
type ledger[T any] struct {
	mu     sync.Mutex
	rounds map[int][]T
}

func (l *ledger[T]) add(round int, entry T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.rounds == nil {
		l.rounds = make(map[int][]T)
	}
	l.rounds[round] = append(l.rounds[round], entry)
}

// revision is an acknowledged revision. Its first load tells which write it came from.
type revision struct {
	route  string
	number uint32
	load   float64
}

func customer(id string, load float64) *restockv1.Customer {
	return &restockv1.Customer{Id: id, ToDepot: proto.Float64(7), Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: load}}}
}

func routeOf(id string, load float64) *restockv1.Route {
	return &restockv1.Route{Id: id, Capacity: load, Customers: []*restockv1.Customer{customer("1", load)}}
}

const baseID = "base"

// baseRoute is the route that days are planned and recorded on.
func baseRoute() *restockv1.Route { return routeOf(baseID, 200) }

// load checks that a revision's route, summary and policy are of one write, and returns its load.
func (s server) load(ctx context.Context, route string, number uint32) float64 {
	stored, err := s.GetRoute(ctx, route, number)
	must(s.t, err)
	decision, err := s.Decide(ctx, &restockv1.Report{RouteId: route, Revision: number, Customer: "depot"})
	must(s.t, err)
	if decision.Theta != stored.Summary.InitialLoad || decision.PolicyId != stored.Summary.PolicyId {
		s.t.Errorf("revision %d of %s is half written: %v answers %v", number, route, stored, decision)
	}
	return stored.Route.Customers[0].Delivery.GetFixed()
}

// puts writes to few routes in each round, so that puts replace each other as well as create.
type puts struct{ ledger[revision] }

func (p *puts) write(ctx context.Context, s server, round int) error {
	var routes []*restockv1.Route
	for range 1 + rand.IntN(4) {
		routes = append(routes, routeOf(fmt.Sprintf("round-%d-%d", round, rand.IntN(4)), float64(1+rand.IntN(200))))
	}
	note := func(i int, response *restockv1.PutRouteResponse, err error) {
		if err == nil {
			p.add(round, revision{routes[i].Id, response.Summary.Revision, routes[i].Capacity})
		}
	}
	if len(routes) > 1 {
		return s.Preload(ctx, routes, note)
	}
	response, err := s.PutRoute(ctx, routes[0])
	note(0, response, err)
	return err
}

func (p *puts) check(ctx context.Context, s server, first, last int) (count int) {
	for round := first; round <= last; round++ {
		var stored []revision
		for latest, err := range s.Routes(ctx, fmt.Sprintf("round-%d-", round)) {
			must(s.t, err)
			for number := uint32(1); number <= latest.Revision; number++ {
				stored = append(stored, revision{latest.RouteId, number, s.load(ctx, latest.RouteId, number)})
			}
			if stored[len(stored)-1].load != latest.InitialLoad {
				s.t.Errorf("%v is listed as %v", stored[len(stored)-1], latest)
			}
		}
		for _, acknowledged := range p.rounds[round] {
			if count++; !slices.Contains(stored, acknowledged) {
				s.t.Errorf("%v was acknowledged, and is not among %v", acknowledged, stored)
			}
		}
	}
	return count
}

// plans asks for days that each have a customer of their own, so that none is stored already.
type plans struct{ ledger[revision] }

func (p *plans) write(ctx context.Context, s server, round int) error {
	id, load := fmt.Sprint(rand.Uint64()), float64(1+rand.IntN(200))
	plan, err := s.plans.PlanDay(ctx, &restockv1.PlanDayRequest{
		RouteId: baseID, Date: time.Now().Format(time.DateOnly), Stops: []string{id}, Added: []*restockv1.Customer{customer(id, load)},
	})
	if err == nil {
		p.add(round, revision{baseID, plan.Summary.Revision, load})
	}
	return err
}

func (p *plans) check(ctx context.Context, s server, first, last int) (count int) {
	for round := first; round <= last; round++ {
		for _, acknowledged := range p.rounds[round] {
			if count++; s.load(ctx, baseID, acknowledged.number) != acknowledged.load {
				s.t.Errorf("%v was acknowledged, and holds another day", acknowledged)
			}
		}
	}
	return count
}

// events records pairs of visits, which must be stored both or neither. Its writers share a
// few days in each round, so events come out of order, and some days end.
type events struct {
	ledger[pair]
	pairs atomic.Uint32
}

// pair is the events 2n-1 and 2n of a day.
type pair struct {
	day string
	n   uint32
}

const daysPerRound = 3

func dayID(round, i int) string { return fmt.Sprint(round, "-", i) }

func (p pair) request() *restockv1.RecordEventsRequest {
	request := &restockv1.RecordEventsRequest{RouteId: baseID, DayId: p.day, Date: "2026-01-05"}
	for _, sequence := range []uint32{2*p.n - 1, 2 * p.n} {
		visit := &restockv1.Visit{Customer: p.day, Wanted: &restockv1.Amounts{Delivery: float64(sequence)}}
		request.Events = append(request.Events, &restockv1.Event{Source: "van", Sequence: sequence, Kind: &restockv1.Event_Visit{Visit: visit}})
	}
	if p.n%16 == 0 {
		request.Events[1].Kind = &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}
	}
	return request
}

func (e *events) write(ctx context.Context, s server, round int) error {
	p := pair{dayID(round, rand.IntN(daysPerRound)), e.pairs.Add(1)}
	_, err := s.RecordEvents(ctx, p.request())
	if err == nil {
		e.add(round, p)
	}
	return err
}

func (e *events) check(ctx context.Context, s server, first, last int) (count int) {
	for round := first; round <= last; round++ {
		var stored []pair
		for i := range daysPerRound {
			stored = append(stored, s.wholePairs(ctx, dayID(round, i))...)
		}
		for _, acknowledged := range e.rounds[round] {
			if count += 2; !slices.Contains(stored, acknowledged) {
				s.t.Errorf("%v was acknowledged, and is not among %v", acknowledged, stored)
			}
		}
	}
	return count
}

func (s server) wholePairs(ctx context.Context, id string) (pairs []pair) {
	day, err := s.GetDay(ctx, &restockv1.GetDayRequest{RouteId: baseID, DayId: id})
	if fault.DayNotFound.Is(err) {
		return nil
	}
	must(s.t, err)
	for two := range slices.Chunk(day.Events, 2) {
		p := pair{id, (two[0].Sequence + 1) / 2}
		if !slices.EqualFunc(two, p.request().Events, func(a, b *restockv1.Event) bool { return proto.Equal(a, b) }) {
			s.t.Errorf("%v is half written: %v", p, two)
		}
		pairs = append(pairs, p)
	}
	// The day's own row must agree with its events, or one that is sent again would be stored twice.
	receipt, err := s.RecordEvents(ctx, pairs[len(pairs)-1].request())
	if err != nil || receipt.Recorded != 0 || int(receipt.EventCount) != len(day.Events) {
		s.t.Errorf("day %s has %d events, and sending two again gave %v, %v", id, len(day.Events), receipt, err)
	}
	return pairs
}
