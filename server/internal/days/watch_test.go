package days_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

type watcher struct {
	t      *testing.T
	stream restockv1.DayService_WatchDaysClient
	cursor string
}

func (c caller) watch(request *restockv1.WatchDaysRequest) *watcher {
	stream, err := c.WatchDays(c.ctx, request)
	must(c.t, err)
	return &watcher{t: c.t, stream: stream}
}

// next words a message: "a/05:2" is route a's day of the 5th with two visits, and "." only a cursor.
func (w *watcher) next() string {
	w.t.Helper()
	message, err := w.stream.Recv()
	must(w.t, err)
	w.cursor = message.Cursor
	switch day := message.Day; {
	case message.CaughtUp:
		return "caught-up"
	case message.Erased:
		return day.RouteId + "/" + day.Date[8:] + ":erased"
	case day != nil:
		return fmt.Sprintf("%s/%s:%d", day.RouteId, day.Date[8:], len(day.Visits))
	}
	return "."
}

// expect passes over cursors, unless it wants one.
func (w *watcher) expect(messages string) {
	w.t.Helper()
	for want := range strings.FieldsSeq(messages) {
		got := w.next()
		for got == "." && want != "." {
			got = w.next()
		}
		if got != want {
			w.t.Fatalf("got %s, want %s of %q", got, want, messages)
		}
	}
}

func TestWatchResumesAfterARestart(t *testing.T) {
	t.Parallel()
	r := start(t, nil)
	c := r.as("north", auth.Planner)
	c.visit("a", monday, 1)
	c.visit("b", monday, 1)
	board := c.watch(&restockv1.WatchDaysRequest{Date: monday})
	van := r.as("north", auth.Driver, "b").watch(&restockv1.WatchDaysRequest{DayId: monday})
	board.expect("a/05:1 b/05:1 caught-up")
	van.expect("b/05:1 caught-up")

	r.as("south", auth.Driver).visit("b", monday, 1)
	c.visit("b", tuesday, 1)
	c.visit("a", monday, 2)
	board.expect("a/05:2")
	c.visit("b", monday, 2)
	board.expect("b/05:2 .")
	van.expect("b/05:2")

	r.stop()
	refused(t, fault.ShuttingDown, "")(board.stream.Recv())
	r.serve()
	c = r.as("north", auth.Planner)
	c.visit("c", monday, 1)
	erase := func(route string) {
		_, err := c.EraseDays(c.ctx, &restockv1.EraseDaysRequest{RouteId: route, DayId: monday})
		must(t, err)
	}
	erase("a")
	board = c.watch(&restockv1.WatchDaysRequest{Date: monday, Cursor: board.cursor})
	board.expect("a/05:erased c/05:1 caught-up")
	erase("c")
	board.expect("c/05:erased")
	c.watch(&restockv1.WatchDaysRequest{}).expect("b/05:2 b/06:1 caught-up")
}

func TestQuietWatchRepeatsItsCursor(t *testing.T) {
	t.Parallel()
	w := start(t, func(c *server.Config) { c.Keepalive = time.Second }).as("north", auth.Driver).watch(&restockv1.WatchDaysRequest{})
	w.expect("caught-up")
	cursor := w.cursor
	if w.expect("."); w.cursor != cursor || cursor == "" {
		t.Errorf("the cursor went from %q to %q", cursor, w.cursor)
	}
}

// The board reads nothing until all has been written, and more days change than a watch keeps the names of.
func TestSlowBoardGetsEveryDaysLatestState(t *testing.T) {
	t.Parallel()
	const days = 2500
	r := start(t, nil)
	c, board := r.as("north", auth.Driver), r.as("north", auth.Planner).watch(&restockv1.WatchDaysRequest{Date: monday})
	board.expect("caught-up")
	var vans errgroup.Group
	vans.SetLimit(200)
	for i := range 2 * days {
		vans.Go(func() error {
			request := visit("a", monday, uint32(1+i/days))
			request.DayId, request.Events[0].GetVisit().Customer = fmt.Sprint(i%days), strings.Repeat("x", 128)
			_, err := c.RecordEvents(c.ctx, request)
			return err
		})
	}
	must(t, vans.Wait())
	for done := make([]bool, days); slices.Contains(done, false); {
		message, err := board.stream.Recv()
		must(t, err)
		var day int
		if _, err := fmt.Sscan(message.Day.GetDayId(), &day); err == nil {
			done[day] = len(message.Day.Visits) == 2
		}
	}
}
