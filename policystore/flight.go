package policystore

import "slices"

// flight is a read or write of the store whose result is bound for the cache. The
// route may change meanwhile. The flight is told, so that its late result is not
// taken for the present state.
type flight struct {
	key Key
	// overtaken is the newest head that the cache learnt of during the flight.
	overtaken Head
	// void is set if the store was restored, after which no result can be trusted.
	void bool

	// Only loads have these. Their results may be read once done is closed.
	revision uint32
	done     chan struct{}
	head     Head
	found    *loaded
	err      error
}

// joinLoad returns a load of a revision, and starts one if need be. It does not
// join one that was overtaken: the caller may know of the change.
func (c *Cache) joinLoad(key Key, revision uint32) (*flight, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.life.Err() != nil {
		return nil, errClosed
	}
	for _, f := range c.flights[key] {
		if f.done != nil && f.revision == revision && f.overtaken.Sequence == 0 && !f.void {
			return f, nil
		}
	}
	f := &flight{key: key, revision: revision, done: make(chan struct{})}
	c.flights[key] = append(c.flights[key], f)
	// The load is not the first caller's to cancel: others may be waiting for it.
	c.background.Go(func() {
		f.head, f.found, f.err = c.load(key, revision)
		c.land(f, f.head, f.found)
		close(f.done)
	})
	return f, nil
}

// load returns no head with an error, so what failed to load is never recorded.
func (c *Cache) load(key Key, revision uint32) (Head, *loaded, error) {
	head, record, err := c.store.Read(c.life, key, revision)
	if err != nil {
		return Head{}, nil, c.failed(c.life, errCannotRead, err)
	}
	if record == nil || c.expired(record.Retired) || past(record.Expires) {
		return head, nil, nil
	}
	found, err := c.decode(record.Revision, record.Policy)
	if err != nil {
		return Head{}, nil, unreadable(key, record.Revision, err)
	}
	found.retired, found.expires = record.Retired, record.Expires
	return head, found, nil
}

// depart begins a flight that nobody can join.
func (c *Cache) depart(key Key) *flight {
	f := &flight{key: key}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.flights[key] = append(c.flights[key], f)
	return f
}

// land ends a flight and records what it brought, which may be nothing.
func (c *Cache) land(f *flight, head Head, found *loaded) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if others := slices.DeleteFunc(c.flights[f.key], func(g *flight) bool { return g == f }); len(others) > 0 {
		c.flights[f.key] = others
	} else {
		delete(c.flights, f.key)
	}
	if head.Sequence != 0 && !f.void {
		c.note(head)
		c.record(newer(head, f.overtaken), found)
	}
}

// record needs c.mu. A head alone makes no entry: only routes in use take memory.
func (c *Cache) record(head Head, found *loaded) {
	for _, f := range c.flights[head.Key] {
		f.overtaken = newer(f.overtaken, head)
	}
	held, ok := c.entries.GetEntryQuietly(head.Key)
	switch {
	case ok && (found != nil || head.Sequence > held.Value.head.Sequence):
		c.entries.Set(head.Key, held.Value.with(head, found))
	case !ok && found != nil:
		c.entries.Set(head.Key, new(entry).with(head, found))
	}
}

// forget empties the cache.
func (c *Cache) forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, flights := range c.flights {
		for _, f := range flights {
			f.void = true
		}
	}
	c.entries.InvalidateAll()
	c.ahead = nil
}
