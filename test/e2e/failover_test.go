//go:build unix

package e2e

import (
	"strings"
	"syscall"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// endDay records a day of route a that has only its end.
func (s server) endDay(date string) error {
	_, err := s.Journal().RecordEvents(bounded(s.t), &restockv1.RecordEventsRequest{RouteId: "a", Date: date, Events: []*restockv1.Event{
		{Source: "van", Sequence: 1, Kind: &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}},
	}})
	return err
}

// catchUp watches the days from a cursor until it has them all. It returns what it was told.
func (s server) catchUp(cursor string) (told, next string, stream restockv1.DayService_WatchDaysClient) {
	s.t.Helper()
	stream, err := s.Journal().WatchDays(bounded(s.t), &restockv1.WatchDaysRequest{Cursor: cursor})
	must(s.t, err)
	for {
		message, err := stream.Recv()
		must(s.t, err)
		if message.CaughtUp {
			return told, message.Cursor, stream
		}
		if message.Restarted {
			told += "anew:"
		}
		told += message.Day.GetDate()
	}
}

// A standby that has fallen behind is promoted while one replica is paused. The other then
// makes as many changes as were lost, so no number shows that anything happened.
func TestFailoverToAStandbyThatIsBehind(t *testing.T) {
	t.Parallel()
	primary := testenv.Postgres(t)
	store := primary.NewDatabase(t)
	paused, other := serve(t, store), serve(t, store)
	paused.put(marked("a", 1))
	standby := primary.BaseBackup()
	paused.put(marked("a", 2))
	paused.put(marked("lost", 2))
	must(t, paused.endDay("2026-01-05"))
	other.comesToServe("a", 2)
	lost, err := paused.Decide(bounded(t), &restockv1.Report{RouteId: "a", Customer: "depot"})
	must(t, err)
	_, cursor, watch := paused.catchUp("")
	must(t, syscall.Kill(paused.Pid, syscall.SIGSTOP))

	primary.Stop()
	standby.Start()
	other.comesToServe("a", 1)
	other.refusesPuts("read-only, as a standby is")
	if err := other.endDay("2026-01-06"); status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), "standby") {
		t.Errorf("recording on a standby gave %v", err)
	}
	fresh := serve(t, store)
	fresh.serves("a", 0, 1)
	fresh.comesToShow("restock_store_writable 0")
	eventually(t, "the cause is logged", func() bool { return strings.Contains(fresh.Log(), "as a standby is") })

	standby.Promote()
	if revision := other.put(marked("a", 3)); revision != lost.Revision {
		t.Fatalf("the put made revision %d, so no number was given out twice", revision)
	}
	other.put(marked("b", 3))
	other.comesToShow("restock_store_writable 1")
	must(t, other.endDay("2026-01-06"))

	must(t, syscall.Kill(paused.Pid, syscall.SIGCONT))
	paused.comesToServe("a", 3)
	paused.serves("a", lost.Revision, 3)
	paused.comesToServe("lost", 0)
	report := &restockv1.Report{RouteId: "a", Revision: lost.Revision, PolicyId: lost.PolicyId, Customer: "depot"}
	if decision, err := paused.Decide(bounded(t), report); status.Code(err) != codes.NotFound {
		t.Errorf("a driver on the lost policy got %v, %v", decision, err)
	}

	for err = nil; err == nil; {
		_, err = watch.Recv()
	}
	if told, _, _ := paused.catchUp(cursor); status.Code(err) != codes.Unavailable || told != "anew:2026-01-06" {
		t.Errorf("the watch of days ended with %v, and on resuming was told %q", err, told)
	}
}

func TestAnswersGoOnWhileTheJournalIsDown(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	store := pg.NewDatabase(t)
	here, there := serve(t, store), serve(t, store)
	here.put(marked("a", 1))
	_, _, watch := there.catchUp("")

	pg.Exec(t, store, "ALTER TABLE restock_journal RENAME TO away")
	if err := there.endDay("2026-01-05"); status.Code(err) != codes.Unavailable {
		t.Errorf("recording gave %v, want UNAVAILABLE", err)
	}
	there.serves("a", here.put(marked("a", 2)), 2)

	pg.Exec(t, store, "ALTER TABLE away RENAME TO restock_journal")
	must(t, here.endDay("2026-01-05"))
	if message, err := watch.Recv(); message.GetDay().GetDate() != "2026-01-05" {
		t.Errorf("the watch got %v, %v", message, err)
	}
}
