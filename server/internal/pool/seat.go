package pool

import (
	"context"
	"time"
)

// seat is one solve's hold on a worker or on the spare.
type seat struct {
	pool *Pool
	in   chan struct{}
	// rest is how long the seat stays empty afterwards.
	rest time.Duration
}

// takeAny waits for a worker and, after a while, for the spare as well.
func (s *seat) takeAny(ctx context.Context) error {
	brief, cancel := context.WithTimeout(ctx, spareAfter)
	defer cancel()
	if s.take(brief, nil) == nil {
		return nil
	}
	return s.take(ctx, s.pool.spare)
}

// take waits for a worker, or for the spare if it is given.
func (s *seat) take(ctx context.Context, spare chan struct{}) error {
	select {
	case s.pool.workers <- struct{}{}:
		s.in = s.pool.workers
	case spare <- struct{}{}:
		s.in = spare
	case <-ctx.Done():
		return ctx.Err()
	}
	return nil
}

func (s *seat) leave() {
	switch in := s.in; {
	case in == nil:
	case s.rest > 0:
		time.AfterFunc(s.rest, func() { <-in })
	default:
		<-in
	}
	s.in = nil
}
