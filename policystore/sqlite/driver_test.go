package sqlite

import (
	"context"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sqlstore"
)

// A killed process loses nothing even without fsync, so only the setting can be tested.
func TestCommitsAreSynced(t *testing.T) {
	var mode string
	var synchronous int
	err := newDriver(t).writer.Run(t.Context(),
		sqlstore.Statement{SQL: "PRAGMA journal_mode", Row: sqlstore.Into(&mode)},
		sqlstore.Statement{SQL: "PRAGMA synchronous", Row: sqlstore.Into(&synchronous)})
	if err != nil || mode != "wal" || synchronous != 2 {
		t.Errorf("journal_mode %q, synchronous %d, %v; want wal and 2, which is FULL", mode, synchronous, err)
	}
}

type countingDriver struct {
	*driver
	commits atomic.Int32
}

func (d *countingDriver) Transact(ctx context.Context, work func(sqlstore.Tx) error) error {
	d.commits.Add(1)
	return d.driver.Transact(ctx, work)
}

func TestConcurrentPutsShareCommits(t *testing.T) {
	d := &countingDriver{driver: newDriver(t)}
	store := sqlstore.New(d, 2)
	defer store.Close()
	var puts sync.WaitGroup
	for i := range 1000 {
		puts.Go(func() {
			write := policystore.Write{Key: policystore.Key{Fleet: "north", Route: strconv.Itoa(i)}, Content: &policystore.Content{}}
			if head, _, err := store.Write(t.Context(), write); head.Revision != 1 {
				t.Errorf("put %d gave %+v, %v", i, head, err)
			}
		})
	}
	puts.Wait()
	if commits := d.commits.Load(); commits > 50 {
		t.Errorf("1,000 puts took %d commits", commits)
	}
}

func newDriver(t *testing.T) *driver {
	t.Helper()
	d, err := connect(t.Context(), filepath.Join(t.TempDir(), "restock.db"), false)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = d.Close() })
	if _, err := d.install(t.Context()); err != nil {
		t.Fatal(err)
	}
	return d
}
