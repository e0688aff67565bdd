package policystore

import (
	"context"
	"maps"
	"slices"
	"time"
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
	cursor Mark
	// checked has the changes that the store was last found to have.
	checked []Mark
	// undecoded has the heads whose policy failed to load. The revision before stays current.
	undecoded map[Key]Head
	retried   time.Time
}

func newFollower(c *Cache, cursor Mark) *follower {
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
	for more := true; more; more = f.cursor.Sequence < sequence {
		var heads []Head
		if f.cursor.Sequence < sequence {
			if heads, err = f.store.Changes(f.life, "", f.cursor.Sequence, changesPage); err != nil {
				return err
			}
		}
		// Checked after the read, so that a restore between the two is noticed too.
		intact, err := f.intact()
		switch {
		case err != nil:
			return err
		case !intact || sequence < f.cursor.Sequence:
			return f.startOver(sequence)
		case len(heads) == 0:
			f.advance(f.cursor)
			return f.retry()
		}
		err = f.apply(heads)
		f.watchers.wake(heads) // After, so that what they announce is mostly being served.
		if err != nil {
			return err
		}
		last := heads[len(heads)-1]
		f.advance(Mark{last.Sequence, last.Time})
	}
	return f.retry()
}

// retry tries again the revisions that could not be decoded.
func (f *follower) retry() error {
	if time.Since(f.retried) < retryInterval {
		return nil
	}
	f.retried = time.Now()
	return f.apply(slices.Collect(maps.Values(f.undecoded)))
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
