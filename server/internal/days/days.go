// Package days is the DayService: the journal of what happened on each day, as the API
// shows it. The rules of a day are in package daylog, and the tables behind policystore.Journal.
package days

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/pool"
)

const pruneInterval = 10 * time.Minute

var errClosed = fault.ShuttingDown.Errorf("the server is shutting down")

// Options are what a Service needs.
type Options struct {
	// Store must be a policystore.Database, and Routes the cache in front of it.
	Store  policystore.Store
	Routes *policystore.Cache
	// Retention is how long a day is kept after its date. Zero is for ever.
	Retention time.Duration
	// Heartbeat is the longest that a watch stays silent.
	Heartbeat time.Duration
	// Pool runs the reports.
	Pool   *pool.Pool
	Logger *slog.Logger
}

// Service implements restockv1.DayServiceServer.
type Service struct {
	restockv1.UnimplementedDayServiceServer
	options  Options
	journal  policystore.Database
	complain rate.Sometimes
	watches  watches

	life       context.Context
	stop       context.CancelFunc
	background sync.WaitGroup
}

// New starts a service. It does not wait for the journal.
func New(options Options) (*Service, error) {
	journal, ok := options.Store.(policystore.Database)
	if !ok {
		return nil, fmt.Errorf("the store %s has no journal", options.Store)
	}
	options.Logger = cmp.Or(options.Logger, slog.Default())
	s := &Service{options: options, journal: journal, complain: rate.Sometimes{Interval: time.Second}}
	s.life, s.stop = context.WithCancel(context.Background())
	s.background.Go(s.follow)
	if options.Retention > 0 {
		s.background.Go(s.prune)
	}
	return s, nil
}

// Close ends the watches and the background work. Other calls still work afterwards.
func (s *Service) Close() {
	s.stop()
	s.background.Wait()
}

// firstKept returns the earliest date within the retention period, or "" if all are.
func (s *Service) firstKept() string {
	if s.options.Retention == 0 {
		return ""
	}
	// A date ends last in the time zone that is twelve hours behind.
	return time.Now().UTC().Add(-s.options.Retention - 12*time.Hour).Format(time.DateOnly)
}

func (s *Service) prune() {
	for ticks := time.Tick(pruneInterval); ; {
		if err := s.journal.PruneDays(s.life, s.firstKept()); err != nil && s.life.Err() == nil {
			s.options.Logger.Warn("days past their retention could not be removed", "store", s.journal.String(), "error", err)
		}
		select {
		case <-ticks:
		case <-s.life.Done():
			return
		}
	}
}

// failed passes a refusal on. Any other error it logs and replaces, since the cause
// names hosts and files, which are the operator's business.
func (s *Service) failed(ctx context.Context, cause error) error {
	if _, refused := errors.AsType[*fault.Error](cause); refused {
		return cause
	}
	if ctx.Err() != nil {
		return fault.From(context.Cause(ctx))
	}
	s.complain.Do(func() { s.options.Logger.Error("the journal failed", "store", s.journal.String(), "error", cause) })
	if known, ok := errors.AsType[*policystore.UnwritableError](cause); ok {
		return fault.StoreUnavailable.Errorf("the journal cannot be written to: %s", known.Cause)
	}
	return fault.StoreUnavailable.Errorf("the journal cannot be reached; try again shortly")
}
