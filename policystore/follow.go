package policystore

import (
	"context"
	"time"

	"github.com/restockd/restock/internal/fault"
)

const (
	// pollInterval bounds staleness when the store's hints are lost or absent.
	pollInterval = 250 * time.Millisecond
	// syncGap lets a burst of writes be read as a few pages.
	syncGap = 20 * time.Millisecond
	// retryInterval paces attempts at revisions that could not be decoded.
	retryInterval = 2 * time.Second
	changesPage   = 500
)

// follower brings the store's changes into the cache. Its cursor passes a change
// only once that is dealt with, so an outage delays changes and loses none.
type follower struct {
	*Cache
	cursor int64
	// undecoded has the heads whose policy failed to load. The revision before stays current.
	undecoded map[Key]Head
	retried   time.Time
}

func newFollower(c *Cache, cursor int64) *follower {
	return &follower{Cache: c, cursor: cursor, undecoded: make(map[Key]Head)}
}

func (f *follower) run() {
	for pause(f.life, syncGap) {
		select {
		case <-f.store.Changed():
		case <-time.After(pollInterval - syncGap):
		case <-f.life.Done():
		}
		if err := f.sync(); f.life.Err() == nil {
			f.report(err)
		}
	}
}

func (f *follower) sync() error {
	sequence, err := f.store.Sequence(f.life)
	if err != nil {
		return err
	}
	if sequence < f.cursor {
		f.log.Warn("the store went back to an earlier state; emptying the cache", "from", f.cursor, "to", sequence)
		f.forget()
		f.watchers.endAll(errRestored)
		clear(f.undecoded)
		f.cursor = sequence
	}
	for f.cursor < sequence {
		heads, err := f.store.Changes(f.life, "", f.cursor, changesPage)
		if err != nil || len(heads) == 0 {
			return err
		}
		if err := f.applyPage(heads); err != nil {
			return err
		}
	}
	return f.retry()
}

// applyPage wakes watchers last, so that what they announce is mostly being served.
func (f *follower) applyPage(heads []Head) error {
	defer f.watchers.wake(heads)
	for _, head := range heads {
		if err := f.apply(head); err != nil {
			return err
		}
		f.cursor = head.Sequence
	}
	return nil
}

// apply loads a cached route's new revision before making it current, so that the
// route can still be answered if the store goes away just then.
func (f *follower) apply(head Head) error {
	known := f.undecoded[head.Key].Sequence == head.Sequence
	if !f.recordUnlessWanted(head) {
		flight := f.depart(head.Key)
		current, found, err := f.load(head.Key, 0)
		f.land(flight, current, found)
		if fault.Internal.Is(err) {
			if !known {
				f.log.Error("a new revision failed to load; the one before stays current here", "fleet", head.Fleet, "error", err)
			}
			f.undecoded[head.Key] = head
			return nil
		} else if err != nil {
			return err
		}
	}
	delete(f.undecoded, head.Key)
	return nil
}

// recordUnlessWanted records a head, unless its policy should be loaded first.
func (f *follower) recordUnlessWanted(head Head) (recorded bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if held, ok := f.entries.GetEntryQuietly(head.Key); ok && !head.Deleted && held.Value.find(head.Revision) == nil {
		return false
	}
	f.record(head, nil)
	return true
}

func (f *follower) retry() error {
	if time.Since(f.retried) < retryInterval {
		return nil
	}
	f.retried = time.Now()
	for _, head := range f.undecoded {
		if err := f.apply(head); err != nil {
			return err
		}
	}
	return nil
}

// report logs the start and end of an outage.
func (f *follower) report(err error) {
	switch away := f.Err() != nil; {
	case err != nil && !away:
		f.outage.Store(&errCannotRead)
		f.log.Error("the store is away; cached policies still answer", "store", f.store.String(), "error", err)
	case err == nil && away:
		f.outage.Store(nil)
		f.log.Info("the store is back", "store", f.store.String())
	}
}

// pause reports whether the time passed before the context ended.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
