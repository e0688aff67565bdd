package sqlstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/restockd/restock/policystore"
)

const (
	maxGroupWrites = 512
	maxGroupBytes  = 8 << 20
	// A transaction gets baseTimeout, and a second more for each MiB.
	baseTimeout = 5 * time.Second
	// linger is how long a commit waits for company while writes come in a burst. A
	// commit costs as much as several writes, and a fast disk leaves groups small.
	linger = 2 * time.Millisecond
)

var errClosed = errors.New("the store is closed")

// request is a write that waits for its commit. Its results may be read once done is closed.
type request struct {
	policystore.Write
	done    chan struct{}
	head    policystore.Head
	outcome policystore.Outcome
	err     error
}

func (s *store) Write(ctx context.Context, write policystore.Write) (policystore.Head, policystore.Outcome, error) {
	if write.Fleet == "" || write.Route == "" || !storable(write.Fleet, write.Route) {
		if write.Content == nil {
			return policystore.Head{}, policystore.Missing, nil
		}
		return policystore.Head{}, 0, fmt.Errorf("a fleet and a route id must each be 1 to %d bytes of UTF-8 without NUL", maxTextBytes)
	}
	if err := ctx.Err(); err != nil {
		return policystore.Head{}, 0, err
	}
	r := &request{Write: write, done: make(chan struct{})}
	select {
	case s.writes <- r:
	case <-s.life.Done():
		return policystore.Head{}, 0, errClosed
	case <-ctx.Done():
		return policystore.Head{}, 0, ctx.Err()
	}
	select {
	case <-r.done:
	case <-ctx.Done():
		return policystore.Head{}, 0, ctx.Err()
	}
	if r.err != nil {
		return policystore.Head{}, 0, r.err
	}
	return r.head, r.outcome, nil
}

func (s *store) commitWrites() {
	var wait time.Duration
	for {
		group, bytes := s.gather(wait)
		if group == nil {
			return
		}
		ctx, cancel := context.WithTimeout(context.Background(), baseTimeout+time.Duration(bytes>>20)*time.Second)
		err := s.driver.Transact(ctx, func(tx Tx) error { return s.apply(ctx, tx, group) })
		cancel()
		for _, r := range group {
			r.err = err
			close(r.done)
		}
		s.hint()
		// A lone writer never waits.
		if wait = 0; len(group) > 1 {
			wait = linger
		}
	}
}

// gather waits for a write and adds those that come in time. It returns none once
// the store is closed.
func (s *store) gather(wait time.Duration) (group []*request, bytes int) {
	add := func(r *request) {
		group = append(group, r)
		if c := r.Content; c != nil {
			bytes += len(c.Route) + len(c.Summary) + len(c.Policy)
		}
	}
	select {
	case r := <-s.writes:
		add(r)
	case <-s.life.Done():
		return nil, 0
	}
	time.Sleep(wait)
	for len(group) < maxGroupWrites && bytes < maxGroupBytes {
		select {
		case r := <-s.writes:
			add(r)
		default:
			return group, bytes
		}
	}
	return group, bytes
}
