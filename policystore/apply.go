package policystore

import (
	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/fault"
)

// loadsAtOnce lets a server keep up with another's preload.
const loadsAtOnce = 4

// apply brings heads into the cache. A cached route's new revision is loaded before
// it becomes current, so the route still answers if the store goes away just then.
// Applying a head twice does no harm.
func (f *follower) apply(heads []Head) error {
	damage := make([]error, len(heads))
	loads, failed := errgroup.WithContext(f.life)
	loads.SetLimit(loadsAtOnce)
	for i, head := range heads {
		if f.recordUnlessWanted(head) || failed.Err() != nil {
			continue
		}
		loads.Go(func() error {
			flight := f.depart(head.Key)
			current, found, err := f.load(head.Key, 0)
			f.land(flight, current, found)
			if fault.Internal.Is(err) {
				damage[i], err = err, nil
			}
			return err
		})
	}
	if err := loads.Wait(); err != nil {
		return err
	}
	for i, head := range heads {
		if damage[i] == nil {
			delete(f.undecoded, head.Key)
		} else if f.undecoded[head.Key].Sequence != head.Sequence {
			f.log.Error("a new revision failed to load; the one before stays current here", "fleet", head.Fleet, "error", damage[i])
			f.undecoded[head.Key] = head
		}
	}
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
