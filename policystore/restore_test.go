package policystore_test

import (
	"context"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/sqlite"
)

// failover sends puts to a primary that is then lost, and reads to a standby that never
// got them. A cache cannot follow it until the standby is promoted.
type failover struct {
	policystore.Database
	primary  policystore.Database
	promoted atomic.Bool
}

func (f *failover) Write(ctx context.Context, write policystore.Write) (policystore.Head, policystore.Outcome, error) {
	return f.primary.Write(ctx, write)
}

func (f *failover) ChangeTime(ctx context.Context, sequence int64) (time.Time, error) {
	if !f.promoted.Load() && sequence > 0 {
		return time.Time{}, errCut
	}
	return f.Database.ChangeTime(ctx, sequence)
}

// The follower's own place is still in the store, so only the put itself can show the loss.
func TestOwnPutThatWasLostIsForgotten(t *testing.T) {
	open := func() policystore.Database {
		store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "restock.db"))
		must(t, err)
		t.Cleanup(func() { must(t, store.Close()) })
		return store.(policystore.Database)
	}
	start := func(store policystore.Store) replica {
		cache, err := policystore.NewCache(t.Context(), store, policystore.Options{Logger: slog.New(slog.DiscardHandler)})
		must(t, err)
		t.Cleanup(cache.Close)
		return replica{Cache: cache, t: t}
	}
	store := &failover{Database: open(), primary: open()}
	here, there := start(store), start(store.Database)
	here.put("a", 1)
	there.put("a", 2)
	there.put("a", 3)
	here.serves("a", 1, 1, 1)

	store.promoted.Store(true)
	eventually(t, "revision 1 is the standby's", func() bool {
		got, err := here.Policy(t.Context(), key("a"), 1)
		return err == nil && sample.Load(got) == 2
	})
}
