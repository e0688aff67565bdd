package client_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func copyOf(t *testing.T, fixture string) client.Options {
	dir := t.TempDir()
	must(0, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", fixture))))
	return client.Options{PolicyDir: dir}
}

func TestASavedCopyIsNotTakenForAnotherPolicyOfItsNumber(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	options := client.Options{PolicyDir: t.TempDir()}
	lost := must(f.openDay(options).Start(ctx))
	f.link.set(cut)
	f.restore()
	f.put(paper("paper", 9)) // revision 1 again

	day := f.openDay(options)
	f.link.set(up)
	eventually(t, "the day hears of the restore", func() bool {
		answer := must(day.Start(ctx))
		if !answer.Offline || !proto.Equal(answer.Decision, lost.Decision) {
			t.Fatalf("got %+v, want the day's own %v", answer, lost.Decision)
		}
		return client.Reason(answer.Outage) == "POLICY_GONE"
	})

	f.link.set(cut)
	if _, err := f.app(options).OpenDay(ctx, "paper", 0); !client.IsOutage(err) {
		t.Errorf("a new day on the lost policy got %v", err)
	}
	f.link.set(up)
	fresh := must(f.openDay(options).Start(ctx))
	f.link.set(cut)
	if kept := must(f.openDay(options).Start(ctx)); fresh.Revision != 1 || fresh.PolicyId == lost.PolicyId || !proto.Equal(kept.Decision, fresh.Decision) {
		t.Errorf("lost %v\nfresh %v\nkept %v", lost, fresh, kept)
	}
}

func TestAWatchSeesAnotherPolicyOfTheSameNumber(t *testing.T) {
	f := newFleet(t)
	expect := watching(t, f.app(client.Options{}))
	expect("PUT paper 1", "SNAPSHOT_END  0")
	f.link.set(cut)
	expect("outage")
	f.restore()
	f.put(paper("paper", 9))
	f.link.set(up)
	expect("PUT paper 1")
}

func TestACopySavedByTheFirstReleaseOpens(t *testing.T) {
	f := newFleet(t)
	f.link.set(cut)
	if answer := must(f.openDay(copyOf(t, "saved-by-b87948f")).Report(t.Context(), "5", -2.75, 2)); answer.Theta != 3.25 || answer.Revision != 1 {
		t.Errorf("got %v", answer)
	}
}

// The fixture is a day on which a was served with a link, and b, which is still short, without.
func TestASavedWorkdayResumesOnARestoredServer(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	f.link.set(cut)
	day := f.openWorkday("crates", copyOf(t, "workday-1"), client.WorkdayOptions{})
	expectWay(t, way(day.Advice(ctx)), "depot b d")
	if state := day.State(); len(state.Visits) != 2 || day.Unsent() == 0 || day.SaveError() != nil {
		t.Errorf("%d events are unsent, of %v; %v", day.Unsent(), state, day.SaveError())
	}
	day.Close()

	f.link.set(up)
	day = f.openWorkday("crates", copyOf(t, "workday-1"), client.WorkdayOptions{})
	must(0, day.Flush(ctx))
	if got := f.recorded("crates", monday).Day; len(got.Visits) != 2 || got.EventCount != day.State().EventCount {
		t.Errorf("the server has %v", got)
	}
}

func TestADamagedBatchIsNamedAndTheRestAreKept(t *testing.T) {
	f, options := newFleet(t), copyOf(t, "workday-1")
	damaged := must(filepath.Glob(filepath.Join(options.PolicyDir, "outbox", "*")))[0]
	must(0, os.Truncate(damaged, 40))
	f.link.set(cut)
	day := f.openWorkday("crates", options, client.WorkdayOptions{})
	if err := day.SaveError(); err == nil || !strings.Contains(err.Error(), damaged) {
		t.Errorf("the save error is %v", err)
	}
	expectWay(t, way(day.Advice(t.Context())), "b")
}

func TestTheOutboxIsSentByALaterDay(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	options := client.Options{PolicyDir: t.TempDir()}
	day := f.openWorkday("crates", options, client.WorkdayOptions{})
	f.link.set(cut)
	must(day.Serve(ctx, "a", amounts(3, 1)))
	must(day.End(ctx))
	day.Close()
	f.link.set(up)
	f.openWorkday("crates", options, client.WorkdayOptions{DayID: "later"})
	if got := f.recorded("crates", monday).Day; got.State != restockv1.DayState_DAY_STATE_ENDED || len(got.Visits) != 1 || len(got.Skipped) != 5 {
		t.Errorf("the server has %v", got)
	}

	// A day that is over stays erased.
	must(f.backend.Journal().EraseDays(ctx, &restockv1.EraseDaysRequest{RouteId: "crates"}))
	if state := f.openWorkday("crates", options, client.WorkdayOptions{}).State(); state.EventCount != 0 {
		t.Errorf("the erased day is back: %v", state)
	}
}

func TestADayGoesOnOnAnotherDeviceAndWithoutADisk(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	file := filepath.Join(t.TempDir(), "file")
	must(0, os.WriteFile(file, nil, 0o600))
	first := f.openWorkday("crates", client.Options{PolicyDir: file}, client.WorkdayOptions{})
	want := must(first.Serve(ctx, "a", amounts(12, 0)))
	if err := first.Flush(ctx); err != nil || first.SaveError() == nil {
		t.Errorf("the flush got %v, and the save %v", err, first.SaveError())
	}
	second := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{})
	if got := must(second.Advice(ctx)); !proto.Equal(got.Decision, want.Decision) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRestartsDoNotUseUpADaysSources(t *testing.T) {
	f, ctx := newFleet(t), t.Context()
	f.put(round("crates"))
	options, sources := client.Options{PolicyDir: t.TempDir()}, make(map[string]bool)
	for _, customer := range []string{"a", "b", "c"} {
		day := f.openWorkday("crates", options, client.WorkdayOptions{})
		must(day.Serve(ctx, customer, amounts(1, 0)))
		must(0, day.Flush(ctx))
		day.Close()
	}
	recorded := f.recorded("crates", monday)
	for _, event := range recorded.Events {
		sources[event.Source] = true
	}
	if len(sources) != 1 || len(recorded.Day.Visits) != 3 {
		t.Errorf("%v wrote %v", sources, recorded.Day)
	}
}
