package client_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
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
