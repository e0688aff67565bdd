package policystore

import "slices"

// A restore or a failover loses the latest changes, and later ones take their numbers.
// So the follower checks, on each round, that the changes which the cache has taken in
// are still the store's. It is enough to check the last one that it has followed, which
// vouches for all before it, and those after it that the cache learnt of by itself.

// note needs c.mu. It remembers a change that the follower has not reached yet.
func (c *Cache) note(head Head) {
	// The changes of one commit have one time, and are kept or lost together.
	if c.database != nil && head.Sequence > c.followed &&
		!slices.ContainsFunc(c.ahead, func(m Mark) bool { return m.Time.Equal(head.Time) }) {
		c.ahead = append(c.ahead, Mark{head.Sequence, head.Time})
	}
}

// intact reports whether the store still has every change that the cache knows of.
func (f *follower) intact() (bool, error) {
	if f.database == nil {
		return true, nil
	}
	f.mu.Lock()
	marks := append(slices.Clone(f.ahead), f.cursor)
	f.mu.Unlock()
	for _, mark := range marks {
		if stored, err := f.markOf(mark.Sequence); err != nil || !stored.Equal(mark) {
			return false, err
		}
	}
	f.checked = marks
	return true, nil
}

// advance moves the cursor, which from then on vouches for the checked changes before it.
func (f *follower) advance(to Mark) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.cursor, f.followed = to, to.Sequence
	f.ahead = slices.DeleteFunc(f.ahead, func(m Mark) bool {
		return m.Sequence <= to.Sequence && slices.ContainsFunc(f.checked, m.Equal)
	})
}

// startOver drops all that came from the store's lost history.
func (f *follower) startOver(sequence int64) error {
	mark, err := f.markOf(sequence)
	if err != nil {
		return err
	}
	f.log.Warn("the store went back to an earlier state; emptying the cache", "store", f.store.String())
	f.advance(mark)
	f.forget()
	f.watchers.endAll(errRestored)
	clear(f.undecoded)
	return nil
}

func (f *follower) markOf(sequence int64) (mark Mark, err error) {
	if mark.Sequence = sequence; f.database != nil && sequence != 0 {
		mark.Time, err = f.database.ChangeTime(f.life, sequence)
	}
	return mark, err
}
