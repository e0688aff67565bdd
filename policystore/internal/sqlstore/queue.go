package sqlstore

import (
	"context"
	"errors"
	"time"
)

const (
	maxGroupWrites = 512
	maxGroupBytes  = 8 << 20
	// A transaction gets baseTimeout, and a second more for each MiB.
	baseTimeout = 5 * time.Second
)

// While writes come in a burst, a commit naps to wait for company: it costs as much as
// several writes, and a fast disk leaves groups small. Events can wait longer than
// policies, since no driver waits for them.
const (
	nap        = 2 * time.Millisecond
	policyNaps = 1
	eventNaps  = 10
)

var errClosed = errors.New("the store is closed")

// queue lets the writes of one kind that are waiting share a transaction.
type queue[W any] struct {
	store   *store
	naps    int
	apply   func(context.Context, Tx, []W) error
	waiting chan ticket[W]
}

type ticket[W any] struct {
	write W
	bytes int
	done  chan error
}

func startQueue[W any](s *store, naps int, apply func(context.Context, Tx, []W) error) *queue[W] {
	q := &queue[W]{store: s, naps: naps, apply: apply, waiting: make(chan ticket[W])}
	s.background.Go(q.run)
	return q
}

// do returns once the write is committed. Only then may its results be read.
func (q *queue[W]) do(ctx context.Context, write W, bytes int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	t := ticket[W]{write, bytes, make(chan error, 1)}
	select {
	case q.waiting <- t:
	case <-q.store.life.Done():
		return errClosed
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case err := <-t.done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (q *queue[W]) run() {
	for expected := 1; ; {
		group, bytes := q.gather(expected)
		if group == nil {
			return
		}
		writes := make([]W, len(group))
		for i, t := range group {
			writes[i] = t.write
		}
		err := q.store.transact(context.Background(), baseTimeout+time.Duration(bytes>>20)*time.Second,
			func(ctx context.Context, tx Tx) error { return q.apply(ctx, tx, writes) })
		for _, t := range group {
			t.done <- err
		}
		expected = len(group)
	}
}

// gather waits for a write and adds those that come in time. It stops napping once it
// has as many as expected, so a lone writer waits only once after a burst. It returns
// none once the store is closed.
func (q *queue[W]) gather(expected int) (group []ticket[W], bytes int) {
	select {
	case t := <-q.waiting:
		group, bytes = append(group, t), t.bytes
	case <-q.store.life.Done():
		return nil, 0
	}
	for naps := 0; len(group) < maxGroupWrites && bytes < maxGroupBytes; {
		select {
		case t := <-q.waiting:
			group, bytes = append(group, t), bytes+t.bytes
		default:
			if len(group) >= expected || naps == q.naps {
				return group, bytes
			}
			time.Sleep(nap)
			naps++
		}
	}
	return group, bytes
}
