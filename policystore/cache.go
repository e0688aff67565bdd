package policystore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
	"golang.org/x/time/rate"
)

// What a zero in [Options] stands for.
const (
	DefaultBytes     = 256 << 20
	DefaultRetention = 7 * 24 * time.Hour
)

// Options tune a Cache. The zero value is ready to use.
type Options struct {
	// Bytes bounds the memory that cached policies cost the process, the garbage
	// collector's headroom included.
	Bytes int64
	// Retention is how long a revision still answers once it is replaced or deleted.
	// Servers that share a database should agree on it: the shortest wins.
	Retention time.Duration
	// OmitFiles leaves Revision.File nil, which saves memory. A policy can encode itself again.
	OmitFiles bool
	// Logger gets the causes of failures, which callers are not told. Nil is slog's default.
	Logger *slog.Logger
}

// Cache is a Store as a server uses it. It is safe for concurrent use.
type Cache struct {
	store Store
	// database is the same store, or nil if it is only a Store.
	database  Database
	retention time.Duration
	omitFiles bool
	log       *slog.Logger
	complain  rate.Sometimes

	// Decisions read entries without a lock. mu orders all changes to them.
	entries *otter.Cache[Key, *entry]
	mu      sync.Mutex
	flights map[Key][]*flight
	// followed is the follower's place, and ahead has the later changes that entries show.
	followed int64
	ahead    []Mark

	watchers   watchers
	outage     atomic.Pointer[error]
	unwritable atomic.Pointer[error]
	hits       atomic.Uint64
	misses     atomic.Uint64
	life       context.Context
	stop       context.CancelFunc
	background sync.WaitGroup
}

// NewCache starts an empty cache, in a time that does not depend on what is stored.
// The context bounds only the start. Close the cache before the store.
func NewCache(ctx context.Context, store Store, opts Options) (*Cache, error) {
	if opts.Bytes < 0 || opts.Retention < 0 {
		return nil, errors.New("the cache's size and the retention period cannot be negative")
	}
	database, _ := store.(Database)
	var start Mark
	var err error
	if start.Sequence, err = store.Sequence(ctx); err == nil && database != nil {
		start.Time, err = database.ChangeTime(ctx, start.Sequence)
	}
	if err != nil {
		return nil, fmt.Errorf("read %s: %w", store, err)
	}
	c := &Cache{
		store:     store,
		database:  database,
		followed:  start.Sequence,
		retention: cmp.Or(opts.Retention, DefaultRetention),
		omitFiles: opts.OmitFiles,
		log:       cmp.Or(opts.Logger, slog.Default()),
		complain:  rate.Sometimes{Interval: time.Second},
		flights:   make(map[Key][]*flight),
		entries: otter.Must(&otter.Options[Key, *entry]{
			MaximumWeight: uint64(cmp.Or(opts.Bytes, DefaultBytes)),
			Weigher:       weigh,
			// Evicting in the caller keeps the bound in a burst, and leaves no goroutine.
			Executor: func(evict func()) { evict() },
		}),
	}
	c.life, c.stop = context.WithCancel(context.Background())
	c.background.Go(newFollower(c, start).run)
	c.background.Go(c.prune)
	if database != nil {
		c.background.Go(c.probe)
	}
	return c, nil
}

// Close ends watches and background work. It leaves the store open.
func (c *Cache) Close() {
	c.mu.Lock() // No load may start between the two.
	c.stop()
	c.mu.Unlock()
	c.background.Wait()
}

// Err returns nil while the cache keeps up with the store, and otherwise an error
// that is safe to show. Cached policies answer either way. It does not block.
func (c *Cache) Err() error {
	if err := c.outage.Load(); err != nil {
		return *err
	}
	return nil
}

// Stats describes a Cache at one moment.
type Stats struct {
	// Hits and Misses count the calls of Policy.
	Hits, Misses uint64
	// Routes are held in memory, at a cost of Bytes.
	Routes int
	Bytes  int64
}

// Stats returns figures for metrics.
func (c *Cache) Stats() Stats {
	return Stats{
		Hits:   c.hits.Load(),
		Misses: c.misses.Load(),
		Routes: c.entries.EstimatedSize(),
		Bytes:  int64(c.entries.WeightedSize()),
	}
}
