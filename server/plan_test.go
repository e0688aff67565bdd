package server

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/testing/protocmp"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

const monday = "2026-01-05"

func (f *fixture) plan(route string, stops ...string) (*restockv1.PlanDayResponse, error) {
	return f.PlanDay(f.ctx, &restockv1.PlanDayRequest{RouteId: route, Date: monday, Stops: stops})
}

func poisson(mean float64) *restockv1.Law {
	return &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: &mean}}}
}

// town is a random route with one-way legs between all places. Customer i has the id i.
func town(random *rand.Rand, id string, customers int) *restockv1.Route {
	route := &restockv1.Route{Id: id, Capacity: 12, ReloadCost: float64(random.IntN(3)), Legs: &restockv1.Legs{Places: []string{"depot"}}}
	for i := range customers {
		customer := &restockv1.Customer{Id: strconv.Itoa(i + 1), Delivery: poisson(1 + 4*random.Float64()), Pickup: poisson(4 * random.Float64())}
		route.Customers, route.Legs.Places = append(route.Customers, customer), append(route.Legs.Places, customer.Id)
	}
	for from := range customers + 1 {
		for to := range customers + 1 {
			route.Legs.Costs = append(route.Legs.Costs, float64(min((from-to)*(from-to), 1))*(10+10*random.Float64()))
		}
	}
	return route
}

// plainRoute writes some of a town's customers as a route without a matrix.
func plainRoute(town *restockv1.Route, order []int) *restockv1.Route {
	leg := func(from, to int) *float64 { return &town.Legs.Costs[from*len(town.Legs.Places)+to] }
	route := &restockv1.Route{Id: town.Id, Capacity: town.Capacity, ReloadCost: town.ReloadCost}
	for i, at := range order {
		from := town.Customers[at-1]
		customer := &restockv1.Customer{Id: from.Id, Delivery: from.Delivery, Pickup: from.Pickup, ToDepot: leg(at, 0), FromDepot: leg(0, at)}
		if i+1 < len(order) {
			customer.ToNext = leg(at, order[i+1])
		}
		route.Customers = append(route.Customers, customer)
	}
	return route
}

func TestADaysDecisionsAreThoseOfItsStopsAsAPlainRoute(t *testing.T) {
	t.Parallel()
	f, random := start(t), rand.New(rand.NewPCG(11, 1))
	for day := range 40 {
		route := town(random, fmt.Sprint("town-", day), 7)
		must(f.put(route))
		request, order := &restockv1.PlanDayRequest{RouteId: route.Id, Date: monday}, random.Perm(7)[:1+random.IntN(7)]
		for i := range order {
			order[i]++
			request.Stops = append(request.Stops, strconv.Itoa(order[i]))
		}
		reports := []*restockv1.Report{startOfDay(route.Id)}
		for _, stop := range request.Stops {
			for range 6 {
				z := float64(random.IntN(18) - 5)
				reports = append(reports, &restockv1.Report{RouteId: route.Id, Customer: stop, Z: &z, R: new(12 - max(z, 0) - float64(random.IntN(16)))})
			}
		}
		if day%2 == 1 {
			request.At, request.Stops, reports = request.Stops[0], request.Stops[1:], reports[1:]
		}

		plan, plain := must(f.PlanDay(f.ctx, request)), must(solver.Solve(f.ctx, plainRoute(route, order), solver.Options{}))
		for _, report := range reports {
			expected, refusal := plain.Policy.Decide(report)
			report.Revision = plan.Summary.Revision
			got, err := f.decide(report)
			want(t, "refused", err != nil, refusal != nil)
			ignored := protocmp.IgnoreFields(new(restockv1.Decision), "revision", "latest_revision", "policy_id")
			if diff := cmp.Diff(expected, got, protocmp.Transform(), ignored); diff != "" {
				t.Fatalf("%v, then %v:\n%s", request, report, diff)
			}
		}
	}
}

func TestADayRevisionIsServedEverywhereAndListedNowhere(t *testing.T) {
	t.Parallel()
	f, route := start(t), town(rand.New(rand.NewPCG(1, 1)), "a", 4)
	route.Customers[2].Delivery, route.Customers[2].Pickup = poisson(2.5), laws.Fixed(1.2345)
	other := start(t, func(s *setup) { s.Store = f.config.Store })
	must(f.put(route))
	watch := f.watch()
	watch.next()
	watch.next()

	plan := must(f.plan("a", "3", "1"))
	want(t, "stops", strings.Join(plan.Stops, " "), "3 1")
	want(t, "drawn from", plan.RouteRevision, 1)
	want(t, "it lasts past tomorrow", time.Until(plan.ExpireTime.AsTime()) > 48*time.Hour, true)
	again := must(other.plan("a", "3", "1"))
	want(t, "the same plan on another replica", again.Unchanged && again.Summary.Revision == plan.Summary.Revision, true)
	want(t, "solves there", other.metric("restock_solve_seconds_count"), 0)

	report := startOfDay("a")
	report.Revision = plan.Summary.Revision
	first := must(other.drive().ask(report))
	want(t, "first stop", first.NextCustomer, "3")
	want(t, "latest revision", first.LatestRevision, 1)
	must(other.policyFile("a", plan.Summary.Revision))
	stops := must(other.GetStops(f.ctx, &restockv1.GetStopsRequest{RouteId: "a", Revision: plan.Summary.Revision})).Route
	usual := &restockv1.Customer{Id: "3", Delivery: laws.Fixed(2.5), Pickup: laws.Fixed(1.2345)}
	want(t, "what a driver sees of it", cmp.Diff(usual, stops.Customers[0], protocmp.Transform()), "")
	want(t, "a new day starts at", must(f.decide(startOfDay("a"))).NextCustomer, "1")

	route.Capacity++
	want(t, "the next put", must(f.put(route)).Summary.Revision, 2)
	want(t, "the watch's next event", must(watch.Recv()).Revision, 2)
	pinned := must(f.PlanDay(f.ctx, &restockv1.PlanDayRequest{RouteId: "a", Revision: 1, Date: monday, Stops: plan.Stops}))
	want(t, "a day stays on its route's revision", pinned.Summary.Revision, plan.Summary.Revision)
	wantField(t, errorOf(f.PlanDay(f.ctx, &restockv1.PlanDayRequest{RouteId: "a", Revision: plan.Summary.Revision, Date: monday})), fault.InvalidRequest, "revision")
}

func TestPlanDaysAnswersEachInOrder(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.SolveQueue, s.MaxPlanRate = 3, 80 })
	must(f.put(town(rand.New(rand.NewPCG(1, 1)), "a", 10)))
	request := new(restockv1.PlanDaysRequest)
	for i := range 100 {
		request.Days = append(request.Days, &restockv1.PlanDayRequest{RouteId: "a", Date: monday, Stops: []string{strconv.Itoa(1 + i/10), strconv.Itoa(1 + i%10)}})
	}
	request.Days[1].Date, request.Days[2].RouteId = "Monday", "b"
	responses := must(readAll(must(f.PlanDays(f.ctx, request))))
	want(t, "answers", len(responses), 100)
	for i, response := range responses {
		switch stops := request.Days[i].Stops; {
		case i == 1:
			want(t, "a bad date", response.GetError().GetField(), "date")
		case i == 2:
			want(t, "another route", response.RouteId+" "+response.GetError().GetReason(), "b ROUTE_NOT_FOUND")
		case stops[0] == stops[1]:
			want(t, "a stop twice", response.GetError().GetField(), "stops[1]")
		default:
			want(t, "stops", fmt.Sprint(response.GetPlan().GetStops()), fmt.Sprint(stops))
		}
	}
	want(t, "plans stored", f.metric(`restock_plans_total{result="stored"}`), 88)
	wantField(t, errorOf(readAll(must(f.PlanDays(f.ctx, nil)))), fault.InvalidRequest, "days")
}

func TestPlanningHasItsOwnLimitAndHoldsUpNoAnswer(t *testing.T) {
	t.Parallel()
	solves := newHeldSolves()
	first := start(t)
	must(first.put(smallRoute("held", 5)))
	f := start(t, solves.install, func(s *setup) { s.Store, s.MaxPlanRate = first.config.Store, 1 })
	planned := inBackground(func() error { return errorOf(f.plan("held")) })
	receive(t, solves.started)
	eventually(t, "plans are refused", func() bool { return fault.RateLimited.Is(errorOf(f.plan("absent"))) })
	want(t, "an answer meanwhile", must(f.decide(startOfDay("held"))).Theta, 5)
	close(solves.release)
	check(t, receive(t, planned))
}

// record puts a day in the journal on which each of the route's customers took the amount.
func (f *fixture) record(route *restockv1.Route, date string, amount float64) {
	request := &restockv1.RecordEventsRequest{RouteId: route.Id, Date: date}
	for i, customer := range route.Customers {
		visit := &restockv1.Visit{Customer: customer.Id, Wanted: &restockv1.Amounts{Delivery: amount}}
		request.Events = append(request.Events, &restockv1.Event{
			Source: "driver-1", Sequence: uint32(i + 1), Time: timestamppb.Now(), Kind: &restockv1.Event_Visit{Visit: visit},
		})
	}
	must(restockv1.NewDayServiceClient(f.conn).RecordEvents(f.ctx, request))
}

func TestAPlanLearnsFromTheDaysBeforeIt(t *testing.T) {
	t.Parallel()
	f := start(t)
	other := start(t, func(s *setup) { s.Store = f.config.Store })
	for _, learns := range []bool{false, true} {
		route := town(rand.New(rand.NewPCG(1, 1)), fmt.Sprint(learns), 6)
		route.Learn = learns
		must(f.put(route))
		written := must(f.plan(route.Id)).Summary
		f.record(route, monday, 11)
		f.record(route, "2026-01-06", 11)
		want(t, "the day itself and later ones change nothing", must(f.plan(route.Id)).Unchanged, true)

		for day := range 20 {
			other.record(route, fmt.Sprintf("2025-12-%d", 10+day), 11)
		}
		learnt := must(f.plan(route.Id)).Summary
		want(t, "heavy days on another replica raise the cost", learnt.ExpectedCost > 1.1*written.ExpectedCost, learns)
		want(t, "which that replica finds too", must(other.plan(route.Id)).Summary.Revision, learnt.Revision)
	}
}

func TestReorderingKeepsTheStopsAndWhereTheVehicleStands(t *testing.T) {
	t.Parallel()
	f := start(t)
	other := start(t, func(s *setup) { s.Store = f.config.Store })
	must(f.put(town(rand.New(rand.NewPCG(1, 1)), "a", 9)))
	for _, at := range []string{"", "9", "depot"} {
		request := &restockv1.PlanDayRequest{RouteId: "a", Date: monday, At: at, Stops: strings.Fields("1 2 3 4 5 6 7")}
		given := must(f.PlanDay(f.ctx, request))
		request.Reorder = true
		better := must(f.PlanDay(f.ctx, request))
		want(t, "it costs less", better.Summary.ExpectedCost < given.Summary.ExpectedCost, true)
		want(t, "its stops", fmt.Sprint(slices.Sorted(slices.Values(better.Stops))), fmt.Sprint(request.Stops))
		want(t, "another replica finds it", must(other.PlanDay(f.ctx, request)).Unchanged, true)

		report := &restockv1.Report{RouteId: "a", Revision: better.Summary.Revision, Customer: "depot"}
		if at == "9" {
			report.Customer, report.Z, report.R = at, new(5.0), new(5.0)
		}
		want(t, "the next stop", must(f.decide(report)).NextCustomer, better.Stops[0])
	}
}
