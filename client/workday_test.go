package client_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const monday = "2026-01-05"

// round returns one of the routes in testdata: crates, bins (with a tip) or dairy (with compartments).
func round(id string) *restockv1.Route { return must(routefile.Read("testdata/" + id + ".yaml")) }

func amounts(delivery, pickup float64) *restockv1.Amounts {
	return &restockv1.Amounts{Delivery: delivery, Pickup: pickup}
}

// openWorkday opens Monday with a driver's token, unless the options have another.
func (f *fleet) openWorkday(route string, options client.Options, day client.WorkdayOptions) *client.Workday {
	if options.Token == nil {
		options.Token = client.StaticToken(must(auth.Sign(f.secret, auth.Grant{Fleet: "north", Role: auth.Driver, Routes: []string{route}}, patient)))
	}
	day.Date = monday
	workday := must(f.app(options).OpenWorkday(f.t.Context(), route, day))
	f.t.Cleanup(workday.Close)
	return workday
}

func (f *fleet) recorded(route, dayID string) *restockv1.GetDayResponse {
	return must(f.backend.Journal().GetDay(f.t.Context(), &restockv1.GetDayRequest{RouteId: route, DayId: dayID}))
}

// dispatch adds a desk's event to Monday.
func (f *fleet) dispatch(route string, event *restockv1.Event) {
	known, _ := f.backend.Journal().GetDay(f.t.Context(), &restockv1.GetDayRequest{RouteId: route, DayId: monday})
	daylog.Stamp(event, "desk", known.GetEvents())
	event.Time = timestamppb.Now()
	must(f.backend.Journal().RecordEvents(f.t.Context(), &restockv1.RecordEventsRequest{RouteId: route, Date: monday, Events: []*restockv1.Event{event}}))
}

// way lists an answer's places, as in "depot b".
func way(answer client.Answer, err error) string {
	if err != nil {
		return err.Error()
	}
	var places []string
	for _, step := range answer.Steps {
		places = append(places, step.Place)
	}
	return strings.Join(places, " ")
}

func expectWay(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Fatalf("the way is %q, want %q", got, want)
	}
}

func TestADispatchersChangeReachesTheDriver(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	f.dispatch("crates", &restockv1.Event{Kind: &restockv1.Event_Chosen{Chosen: &restockv1.StopsChosen{RouteRevision: 1, Stops: []string{"b", "a", "d", "e"}}}})
	day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{})
	<-day.Changed()
	expectWay(t, way(day.Advice(ctx)), "depot b")
	expectWay(t, way(day.Serve(ctx, "b", amounts(1, 0))), "a")
	must(0, day.Flush(ctx))

	f.dispatch("crates", &restockv1.Event{Kind: &restockv1.Event_Skipped{Skipped: &restockv1.StopSkipped{Customer: "a"}}})
	<-day.Changed()
	expectWay(t, way(day.Advice(ctx)), "d")
	expectWay(t, way(day.Undo(ctx)), "depot b") // the visit, and not the desk's change or the answer to it

	// One made in a dead zone arrives with the link.
	f.link.set(cut)
	expectWay(t, way(day.Serve(ctx, "b", amounts(2, 0))), "d")
	f.dispatch("crates", &restockv1.Event{Kind: &restockv1.Event_Placed{Placed: &restockv1.StopPlaced{Customer: "c", Before: "d"}}})
	f.link.set(up)
	<-day.Changed()
	expectWay(t, way(day.Advice(ctx)), "c")
	eventually(t, "the outbox is empty", func() bool { return day.Unsent() == 0 })
	if got := f.recorded("crates", monday).Day; !slices.Equal(got.Remaining, []string{"c", "d", "e"}) || got.Advice.NextCustomer != "c" {
		t.Errorf("the desk sees %v", got)
	}
}

func TestADayBegunOfflineKeepsTheDispatchersStops(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	options := client.Options{PolicyDir: t.TempDir()}
	f.openWorkday("crates", options, client.WorkdayOptions{}).Close()
	f.link.set(cut)
	f.dispatch("crates", &restockv1.Event{Kind: &restockv1.Event_Chosen{Chosen: &restockv1.StopsChosen{Stops: []string{"a", "e"}}}})
	day := f.openWorkday("crates", options, client.WorkdayOptions{})
	expectWay(t, way(day.Serve(ctx, "a", amounts(1, 0))), "b")
	f.link.set(up)
	<-day.Changed()
	expectWay(t, way(day.Advice(ctx)), "e")
}

func TestWithNoLinkASkippedStopIsPassedOver(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{})
	must(day.Load(ctx, "", amounts(8, 0)))
	f.link.set(cut)
	must(day.Skip(ctx, "b"))
	must(day.Skip(ctx, "c"))
	actions := make(map[restockv1.Action]bool)
	for delivery := 0.0; delivery < 20; delivery++ {
		got := must(day.Serve(ctx, "a", amounts(delivery, 1)))
		want := must(day.Policy().Decide(&restockv1.Report{Customer: "c", Z: new(8 - delivery), R: new(1 + min(delivery, 8))}))
		if !got.Offline || got.Action != want.Action || got.Theta != want.Theta || way(got, nil) != strings.ReplaceAll(way(client.Answer{Decision: want}, nil), "c", "a") {
			t.Errorf("after %v: got %v, want that of %v", delivery, got, want)
		}
		actions[got.Action] = true
		must(day.Undo(ctx))
	}
	if len(actions) < 3 {
		t.Errorf("only %v were tried", actions)
	}
}

// stall holds up one method's calls until back is closed.
func stall(stalled string, back chan struct{}) []grpc.DialOption {
	hold := func(ctx context.Context, method string, in, out any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error {
		if method == stalled {
			select {
			case <-back:
			case <-ctx.Done():
			}
		}
		return invoke(ctx, method, in, out, conn, opts...)
	}
	return []grpc.DialOption{grpc.WithUnaryInterceptor(hold)}
}

func TestOnlyTheFirstPlanOfAnOutageIsWaitedFor(t *testing.T) {
	f := newFleet(t)
	f.put(round("crates"))
	back := make(chan struct{})
	day := f.openWorkday("crates", client.Options{DialOptions: stall(restockv1.PolicyService_PlanDay_FullMethodName, back)}, client.WorkdayOptions{})
	hurried, cancel := context.WithTimeout(t.Context(), hasty)
	defer cancel()
	must(day.Advice(hurried))
	time.Sleep(2 * hasty) // the link is found to be up
	// Had it asked again, it would have its own cause: the patient time-out.
	if answer := must(day.Skip(t.Context(), "a")); !errors.Is(answer.Outage, context.DeadlineExceeded) || way(answer, nil) != "depot b" {
		t.Errorf("got %+v", answer)
	}
	close(back)
	eventually(t, "plans are back", func() bool { return !must(day.Later(t.Context(), "b", "")).Offline })
}

func TestAnswersNeverWaitForTheJournal(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	back := make(chan struct{})
	day := f.openWorkday("crates", client.Options{DialOptions: stall(restockv1.DayService_RecordEvents_FullMethodName, back)}, client.WorkdayOptions{})
	for _, answer := range []client.Answer{must(day.Advice(ctx)), must(day.Serve(ctx, "a", amounts(1, 0))), must(day.Skip(ctx, "b"))} {
		if answer.Offline {
			t.Errorf("offline because of %v", answer.Outage)
		}
	}
	unsent := day.Unsent()
	close(back)
	must(0, day.Flush(ctx))
	if stored := f.recorded("crates", monday).Day.EventCount; unsent != 4 || stored != 4 || day.Unsent() != 0 {
		t.Errorf("%d events waited, and %d are stored", unsent, stored)
	}
}

func TestALearningRouteIsPlannedAgainForItsPace(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	route := round("crates")
	route.Learn = true
	f.put(route)
	day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{})
	request := &restockv1.PlanDayRequest{RouteId: "crates", Date: monday}
	plan, since, plans := must(f.backend.PlanDay(ctx, request)), 0, 0
	for i, customer := range route.Customers[:len(route.Customers)-1] {
		request.Visits = append(request.Visits, &restockv1.Visit{Customer: customer.Id, Wanted: amounts(1, 0)})
		if since++; since == int(plan.PlanAgainAfter) {
			request.At, request.Stops = customer.Id, nil
			for _, later := range route.Customers[i+1:] {
				request.Stops = append(request.Stops, later.Id)
			}
			plan, since, plans = must(f.backend.PlanDay(ctx, request)), 0, plans+1
		}
		if answer := must(day.Serve(ctx, customer.Id, amounts(1, 0))); answer.PolicyId != plan.Summary.PolicyId {
			t.Errorf("%s was answered by revision %d, want %d", customer.Id, answer.Revision, plan.Summary.Revision)
		}
	}
	if plans == 0 {
		t.Error("the server never asked for a new plan")
	}
}

func TestAnExpiredTokenStrandsNoVehicle(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	var token atomic.Value
	token.Store(f.token(auth.Driver, patient))
	options := client.Options{PolicyDir: t.TempDir(), Token: func(context.Context) (string, error) { return token.Load().(string), nil }}
	day := f.openWorkday("crates", options, client.WorkdayOptions{})
	must(day.Serve(ctx, "a", amounts(1, 0)))
	day.Close()

	token.Store("not.a.token")
	day = f.openWorkday("crates", options, client.WorkdayOptions{})
	if answer, err := day.Serve(ctx, "b", amounts(1, 0)); err != nil || client.Reason(answer.Outage) != "TOKEN_INVALID" {
		t.Errorf("got %+v, %v", answer, err)
	}
	if err := day.Flush(ctx); client.Reason(err) != "TOKEN_INVALID" {
		t.Errorf("a flush got %v", err)
	}
	token.Store(f.token(auth.Driver, patient))
	eventually(t, "the outbox is empty", func() bool { return day.Unsent() == 0 })
}

func TestARefusedActionChangesNothing(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{Stops: []string{"a", "b", "c"}})
	if _, err := day.Undo(ctx); err == nil || !strings.Contains(err.Error(), "nothing to undo") {
		t.Errorf("an undo at the start got %v", err)
	}
	must(day.Serve(ctx, "a", amounts(10, 0))) // a restock is ahead, and must not be taken as done
	before := day.State()
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for cause, got := range map[string]string{
		"no customer \"z\"":      way(day.Serve(ctx, "z", nil)),
		"has been served":        way(day.Serve(ctx, "a", nil)),
		"0 or more, not -1":      way(day.Serve(ctx, "b", amounts(-1, 0))),
		"100 times the capacity": way(day.Serve(ctx, "b", amounts(1e6, 0))),
		"has no compartments":    way(day.Serve(ctx, "b", &restockv1.Amounts{Deliveries: map[string]float64{"milk": 1}})),
		"not among the stops":    way(day.Skip(ctx, "d")),
		"cannot come before":     way(day.Later(ctx, "b", "b")),
		"needs a location":       way(day.Add(ctx, &restockv1.Customer{Id: "new"}, "")),
		"lat":                    way(day.Add(ctx, &restockv1.Customer{Id: "new", Location: &restockv1.Location{Lat: 100}}, "")),
		"no site":                way(day.AtSite(ctx, "moon")),
		"more than the capacity": way(day.Load(ctx, "depot", amounts(8, 3))),
		context.Canceled.Error(): way(day.Skip(cancelled, "b")),
	} {
		if !strings.Contains(got, cause) {
			t.Errorf("got %q, want %q", got, cause)
		}
	}
	if after := day.State(); !proto.Equal(before, after) {
		t.Errorf("before: %v\nafter: %v", before, after)
	}
}

func TestAWorkdayThatCannotBeIsRefused(t *testing.T) {
	f := newFleet(t)
	f.put(round("crates"))
	day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{DayID: "first"})
	must(day.Advice(t.Context()))
	must(0, day.Flush(t.Context()))
	for cause, options := range map[string]client.WorkdayOptions{
		"must be a date": {Date: "5.1.2026"}, "listed twice": {Stops: []string{"a", "a"}}, "no customer": {Stops: []string{"z"}},
		"is a day of " + monday: {DayID: "first", Date: "2026-01-06"},
	} {
		if _, err := f.backend.OpenWorkday(t.Context(), "crates", options); !strings.Contains(fmt.Sprint(err), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	day.Close()
	if _, err := day.Advice(t.Context()); err == nil || errors.Is(err, context.DeadlineExceeded) || client.IsOutage(err) {
		t.Errorf("a closed workday got %v", err)
	}
}
