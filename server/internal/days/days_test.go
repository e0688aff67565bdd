package days_test

import (
	"strings"
	"testing"
	"time"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// list returns the days, in pages of two, as in "a/05 b/05": route, and day of the month.
func (c caller) list(request *restockv1.ListDaysRequest) string {
	c.t.Helper()
	var names []string
	for request.PageSize = 2; ; {
		page, err := c.ListDays(c.ctx, request)
		must(c.t, err)
		for _, day := range page.Days {
			names = append(names, day.RouteId+"/"+day.Date[8:])
		}
		if request.PageToken = page.NextPageToken; request.PageToken == "" {
			return strings.Join(names, " ")
		}
	}
}

func (c caller) lists(request *restockv1.ListDaysRequest, want string) {
	c.t.Helper()
	if got := c.list(request); got != want {
		c.t.Errorf("%v gave %q, want %q", request, got, want)
	}
}

func TestCallersSeeOnlyTheirOwnDays(t *testing.T) {
	t.Parallel()
	r := start(t, nil)
	planner, driver, other := r.as("north", auth.Planner), r.as("north", auth.Driver, "c", "a"), r.as("south", auth.Planner)
	for _, route := range []string{"a", "b", "c"} {
		planner.visit(route, monday, 1)
		planner.visit(route, tuesday, 1)
	}
	driver.visit("a", monday, 2)
	type all = restockv1.ListDaysRequest
	planner.lists(&all{}, "a/05 b/05 c/05 a/06 b/06 c/06")
	planner.lists(&all{FromDate: tuesday}, "a/06 b/06 c/06")
	planner.lists(&all{RouteId: "b", ToDate: monday}, "b/05")
	driver.lists(&all{}, "a/05 c/05 a/06 c/06")
	other.lists(&all{}, "")

	ctx, denied := driver.ctx, refused(t, fault.RouteDenied, "")
	denied(driver.RecordEvents(ctx, visit("b", monday, 2)))
	denied(driver.GetDay(ctx, &restockv1.GetDayRequest{RouteId: "b", DayId: monday}))
	denied(driver.ListDays(ctx, &all{RouteId: "b"}))
	refused(t, fault.RoleDenied, "")(driver.EraseDays(ctx, &restockv1.EraseDaysRequest{RouteId: "a"}))
	refused(t, fault.DayNotFound, "day_id")(other.GetDay(ctx, &restockv1.GetDayRequest{RouteId: "a", DayId: monday}))

	for caller, want := range map[caller]uint32{other: 0, r.as("north", auth.Planner, "b"): 2} {
		if erased, err := caller.EraseDays(ctx, &restockv1.EraseDaysRequest{Customer: "x"}); err != nil || erased.Days != want {
			t.Errorf("erasing gave %v, %v; want %d days", erased, err, want)
		}
	}
	got, err := driver.GetDay(ctx, &restockv1.GetDayRequest{RouteId: "a", DayId: monday})
	if day := got.GetDay(); len(day.GetVisits()) != 2 || len(got.Events) != 2 || day.Date != monday || day.LastHeardTime == nil {
		t.Errorf("the day is %v, %v", got, err)
	}
}

func TestBadRequestsNameTheField(t *testing.T) {
	t.Parallel()
	c := start(t, nil).as("north", auth.Planner)
	ctx, invalid := c.ctx, func(field string) func(any, error) { return refused(t, fault.InvalidRequest, field) }
	invalid("route_id")(c.RecordEvents(ctx, visit("", monday, 1)))
	invalid("date")(c.RecordEvents(ctx, visit("a", "2026-02-30", 1)))
	refused(t, fault.RouteNotFound, "route_id")(c.RecordEvents(ctx, visit("typo", monday, 1)))
	oneBad := visit("a", monday, 1)
	oneBad.Events = append(oneBad.Events, visit("a", monday, 0).Events...)
	refused(t, fault.InvalidEvent, "events[1].sequence")(c.RecordEvents(ctx, oneBad))
	c.lists(&restockv1.ListDaysRequest{}, "")

	invalid("day_id")(c.GetDay(ctx, &restockv1.GetDayRequest{RouteId: "a"}))
	invalid("to_date")(c.ListDays(ctx, &restockv1.ListDaysRequest{FromDate: tuesday, ToDate: monday}))
	invalid("page_size")(c.ListDays(ctx, &restockv1.ListDaysRequest{PageSize: -1}))
	invalid("page_token")(c.ListDays(ctx, &restockv1.ListDaysRequest{PageToken: "next"}))
	invalid("page_token")(c.ReportDays(ctx, &restockv1.ReportDaysRequest{PageToken: "next"}))
	invalid("route_id")(c.EraseDays(ctx, &restockv1.EraseDaysRequest{}))
	invalid("route_id")(c.EraseDays(ctx, &restockv1.EraseDaysRequest{DayId: monday, Customer: "x"}))
	invalid("cursor")(c.watch(&restockv1.WatchDaysRequest{Cursor: "next"}).stream.Recv())
}

func TestRetention(t *testing.T) {
	t.Parallel()
	r := start(t, nil)
	ago := func(days int) string { return time.Now().AddDate(0, 0, -days).Format(time.DateOnly) }
	r.as("north", auth.Driver).visit("a", ago(13), 1)
	r.as("north", auth.Driver).visit("b", ago(9), 1)
	r.stop()

	r.config.JournalRetention = 10 * 24 * time.Hour
	r.serve()
	c := r.as("north", auth.Driver)
	refused(t, fault.InvalidRequest, "date")(c.RecordEvents(c.ctx, visit("c", ago(14), 1)))
	for c.list(&restockv1.ListDaysRequest{}) != "b/"+ago(9)[8:] { // until the context's deadline fails the list
		time.Sleep(10 * time.Millisecond)
	}
}

func TestPagesOfLargeDaysFitAMessage(t *testing.T) {
	t.Parallel()
	c := start(t, nil).as("north", auth.Planner)
	chosen := &restockv1.StopsChosen{Added: []*restockv1.Customer{{Id: "y", Name: strings.Repeat("y", 900_000)}}}
	for _, id := range []string{"1", "2", "3", "4", "5"} {
		_, err := c.RecordEvents(c.ctx, &restockv1.RecordEventsRequest{RouteId: "a", Date: monday, DayId: id, Events: []*restockv1.Event{
			{Source: "desk", Sequence: 1, Kind: &restockv1.Event_Chosen{Chosen: chosen}},
		}})
		must(t, err)
	}
	if page, err := c.ListDays(c.ctx, &restockv1.ListDaysRequest{}); page.GetNextPageToken() == "" {
		t.Errorf("the first page has %d days, %v", len(page.GetDays()), err)
	}
	c.lists(&restockv1.ListDaysRequest{}, "a/05 a/05 a/05 a/05 a/05")
}
