package sqlite_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/sqlite"
)

func TestReadOnlyDiskIsStillRead(t *testing.T) {
	dir := t.TempDir()
	served, backup := filepath.Join(dir, "restock.db"), filepath.Join(dir, "backup.db")
	t.Run("fill", func(t *testing.T) { sample.WriteHistory(t, open(t, served)) })
	must(t, sqlite.Backup(t.Context(), served, backup))
	for path, mode := range map[string]os.FileMode{served: 0o444, backup: 0o444, dir: 0o555, filepath.Dir(dir): 0o755} {
		must(t, os.Chmod(path, mode))
	}
	defer func() { must(t, os.Chmod(dir, 0o700)) }()

	// Root may write anything, so this thread opens files as another user would.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	_ = unix.Setfsuid(65534)
	defer func() { _ = unix.Setfsuid(os.Geteuid()) }()

	for _, path := range []string{served, backup} {
		store := open(t, path).(policystore.Database)
		if head, err := store.Head(t.Context(), policystore.Key{Fleet: "north", Route: "monday"}); head.Revision != 2 {
			t.Errorf("%s has %+v, %v", path, head, err)
		}
		if err := store.Probe(t.Context()); err == nil || !strings.Contains(err.Error(), "its disk is read-only") {
			t.Errorf("writing to %s gave %v", path, err)
		}
	}
}
