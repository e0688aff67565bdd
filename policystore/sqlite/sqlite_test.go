package sqlite_test

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/sqlite"
	"github.com/restockd/restock/policystore/storetest"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestConformance(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		path := filepath.Join(t.TempDir(), "restock.db")
		return func() (policystore.Store, error) { return sqlite.Open(t.Context(), path) }
	})
}

func TestPathIsOnlyAPath(t *testing.T) {
	names := []string{"new/folder/a.db", "with space #1 100%41 é.db"}
	if runtime.GOOS != "windows" {
		names = append(names, ":memory:", "a.db?mode=memory", "file:a.db")
	}
	t.Chdir(t.TempDir())
	for _, name := range names {
		store := open(t, name)
		sample.WriteHistory(t, store)
		must(t, store.Close())
		info, err := os.Stat(name)
		if err != nil || info.Size() == 0 || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("%s is not a private file with the routes in it: %v, %v", name, info, err)
		}
	}
}

func TestRefusalsLeaveTheFileAlone(t *testing.T) {
	for want, prepare := range map[string]func(path string){
		"not a database":    func(path string) { must(t, os.WriteFile(path, []byte("capacity: 10\ncustomers: []\n"), 0o600)) },
		"another program's": func(path string) { execute(t, path, "CREATE TABLE invoices (amount)") },
		"newer restock": func(path string) {
			must(t, open(t, path).Close())
			execute(t, path, "UPDATE restock_state SET format = 999")
		},
	} {
		path := filepath.Join(t.TempDir(), "restock.db")
		prepare(path)
		before, _ := os.ReadFile(path)
		_, err := sqlite.Open(t.Context(), path)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want the path and %q", err, want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s: the file was changed", want)
		}
	}
	if _, err := sqlite.Open(t.Context(), t.TempDir()); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gave %v", err)
	}
}

func TestNoWritesOnceANewerReleaseHasMigrated(t *testing.T) {
	path := filepath.Join(t.TempDir(), "restock.db")
	store := open(t, path)
	execute(t, path, "UPDATE restock_state SET format = 999")
	write := policystore.Write{Key: policystore.Key{Fleet: "north", Route: "a"}, Content: &policystore.Content{}}
	if _, _, err := store.Write(t.Context(), write); err == nil || !strings.Contains(err.Error(), "newer restock") {
		t.Errorf("the write gave %v", err)
	}
}

func TestFailedWriteLeavesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "restock.db")
	store := open(t, path)
	execute(t, path, "CREATE TRIGGER full BEFORE INSERT ON restock_routes BEGIN SELECT RAISE(FAIL, 'disk full'); END")
	write := policystore.Write{Key: policystore.Key{Fleet: "north", Route: "monday"}, Content: &policystore.Content{}}
	if _, _, err := store.Write(t.Context(), write); err == nil {
		t.Fatal("the write was acknowledged")
	}
	execute(t, path, "DROP TRIGGER full")
	sample.WriteHistory(t, store)
	sample.CheckHistory(t, store)
}

func TestLiveBackup(t *testing.T) {
	path, backup := filepath.Join(t.TempDir(), "restock.db"), filepath.Join(t.TempDir(), "backup.db")
	sample.WriteHistory(t, open(t, path))
	must(t, sqlite.Backup(t.Context(), path, backup))
	sample.CheckHistory(t, open(t, backup))
}

func TestErasureLeavesNoTraceInTheFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "restock.db")
	store := open(t, path)
	sample.WriteHistory(t, store)
	journal, day := store.(policystore.Journal), policystore.DayKey{Key: policystore.Key{Fleet: "north", Route: "monday"}, Day: "1"}
	for sequence := range uint32(200) {
		_, err := journal.Record(t.Context(), day, "2026-01-05", []*restockv1.Event{sample.Visit(sequence+2, "Mrs Private"), sample.End(1)})
		must(t, err)
	}
	traced := func() bool {
		// Closing a file drops this process's locks on it, which is safe only as no other has it open.
		file, _ := os.ReadFile(path)
		log, _ := os.ReadFile(path + "-wal")
		return bytes.Contains(append(file, log...), []byte("Private"))
	}
	before := traced()
	_, err := journal.Erase(t.Context(), policystore.DayQuery{DayKey: day}, "Mrs Private")
	if err != nil || !before || traced() {
		t.Errorf("the name is in the files: %v before, %v after; %v", before, traced(), err)
	}
}

func TestDefaultPath(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("XDG_DATA_HOME", dir)
	if got, err := sqlite.DefaultPath(); got != filepath.Join(dir, "restock", "restock.db") {
		t.Errorf("got %q, %v", got, err)
	}
	for _, name := range []string{"XDG_DATA_HOME", "HOME", "USERPROFILE"} {
		t.Setenv(name, "")
	}
	if got, err := sqlite.DefaultPath(); err == nil {
		t.Errorf("without a home got %q", got)
	}
}

func open(t *testing.T, path string) policystore.Store {
	t.Helper()
	store, err := sqlite.Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

func execute(t *testing.T, path, statement string, args ...any) {
	t.Helper()
	db, err := sql.Open("sqlite", path+"?_busy_timeout=5000")
	must(t, err)
	defer db.Close()
	_, err = db.Exec(statement, args...)
	must(t, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
