package client_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
)

func keptFile(dir, name string) string { return must(filepath.Glob(filepath.Join(dir, "*", name)))[0] }

func TestADayStartsAndResumesFromDisk(t *testing.T) {
	f := newFleet(t)
	options := client.Options{PolicyDir: t.TempDir()}
	want := map[uint32]client.Answer{1: must(f.openDay(options).Start(t.Context()))}
	f.put(paper("paper", 9))
	want[2] = must(f.openDay(options).Start(t.Context()))
	want[0], want[1].LatestRevision = want[2], 2

	options.OpenTimeout = hasty
	for _, state := range []linkState{cut, silent} {
		for revision, online := range want {
			f.link.set(state)
			day := must(f.app(options).OpenDay(t.Context(), "paper", revision))
			if got := must(day.Start(t.Context())); !got.Offline || !proto.Equal(got.Decision, online.Decision) {
				t.Errorf("revision %d: got %+v, want %v offline", revision, got, online.Decision)
			}
			f.link.set(up)
			if got := awaitOnline(t, day); got.Revision != online.Revision {
				t.Errorf("revision %d came back online as %d", online.Revision, got.Revision)
			}
		}
	}
}

func TestADamagedCopyIsNeverUsed(t *testing.T) {
	f := newFleet(t)
	options := client.Options{PolicyDir: t.TempDir()}
	f.openDay(options) // revision 1 stays sound, and must not stand in
	f.put(paper("paper", 9))
	f.put(paper("other", 9))
	f.openDay(options)
	path := keptFile(options.PolicyDir, "2.policy")
	sound := must(os.ReadFile(path))
	flipped := append([]byte(nil), sound...)
	flipped[len(flipped)/2] ^= 1
	another := must(f.backend.GetPolicy(t.Context(), "other", 0)).File

	f.link.set(cut)
	for cause, content := range map[string][]byte{"checksum": flipped, "cut short": sound[:100], "empty": nil, `route "other"`: another} {
		must(0, os.WriteFile(path, content, 0o600))
		if _, err := f.app(options).OpenDay(t.Context(), "paper", 0); !client.IsOutage(err) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an outage and %q", err, cause)
		}
	}
	f.link.set(up)
	f.openDay(options)
	if string(must(os.ReadFile(path))) != string(sound) {
		t.Error("the next fetch did not mend the copy")
	}
}

func TestADeletedRouteStartsNoDayFromDisk(t *testing.T) {
	f := newFleet(t)
	options := client.Options{PolicyDir: t.TempDir()}
	f.openDay(options)
	must(0, f.backend.DeleteRoute(t.Context(), "paper"))
	if _, err := f.app(options).OpenDay(t.Context(), "paper", 0); client.Reason(err) != "ROUTE_NOT_FOUND" {
		t.Errorf("online: got %v", err)
	}
	f.link.set(cut)
	if _, err := f.app(options).OpenDay(t.Context(), "paper", 0); !client.IsOutage(err) {
		t.Errorf("offline: got %v", err)
	}
	if _, err := f.app(options).OpenDay(t.Context(), "paper", 1); err != nil {
		t.Errorf("the day under way cannot resume: %v", err)
	}
}

func TestNoIDLeavesTheFolderOrMeetsAnother(t *testing.T) {
	f := newFleet(t)
	outer := t.TempDir()
	dir := filepath.Join(outer, "a", "b")
	app, ids := f.app(client.Options{PolicyDir: dir}), []string{"../../up", "/root", `C:\x`, "NUL", "Paper", "paper"}
	for _, id := range ids {
		f.put(paper(id, 6))
		must(0, must(app.OpenDay(t.Context(), id, 0)).SaveError())
	}
	if kept := must(filepath.Glob(filepath.Join(dir, "*", "1.policy"))); len(kept) != len(ids) || len(must(os.ReadDir(outer))) != 1 {
		t.Errorf("kept %q", kept)
	}
}

func TestOldCopiesGoAndAFolderThatFailsDoesNotStopTheDay(t *testing.T) {
	f := newFleet(t)
	options := client.Options{PolicyDir: t.TempDir()}
	f.openDay(options)
	old, lastMonth := keptFile(options.PolicyDir, "1.policy"), time.Now().AddDate(0, -1, 0)
	must(0, os.Chtimes(old, lastMonth, lastMonth))
	f.put(paper("paper", 9))
	f.openDay(options)
	if _, err := os.Stat(old); err == nil {
		t.Error("last month's revision is still kept")
	}

	day := f.openDay(client.Options{PolicyDir: keptFile(options.PolicyDir, "latest")})
	if _, err := day.Start(t.Context()); err != nil || day.SaveError() == nil {
		t.Errorf("got %v and the save error %v", err, day.SaveError())
	}
}
