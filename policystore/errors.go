package policystore

import (
	"context"

	"github.com/restockd/restock/internal/fault"
)

var (
	errCannotRead  = fault.StoreUnavailable.Errorf("the store cannot be read; try again shortly")
	errCannotWrite = fault.StoreUnavailable.Errorf("the store cannot be written to; try again shortly")
	errRestored    = fault.StoreUnavailable.Errorf("the store went back to an earlier state; watch again")
	errClosed      = fault.ShuttingDown.Errorf("the server is shutting down")
)

// failed logs a store's error and returns the public one in its place: the cause
// names hosts and files, which are the operator's business.
func (c *Cache) failed(ctx context.Context, public, cause error) error {
	switch {
	case c.life.Err() != nil:
		return errClosed
	case ctx.Err() != nil:
		return fault.From(ctx.Err())
	}
	c.complain.Do(func() { c.log.Error("the store failed", "store", c.store.String(), "error", cause) })
	return public
}

// notFound never names the fleet, so another fleet's route looks like none at all.
func notFound(key Key, head Head, revision uint32) error {
	switch {
	case IsDayRevision(revision) && head.Revision != 0:
		return fault.RevisionNotFound.Fieldf("revision",
			"day revision %d of route %q has expired, or was never planned; plan the day again", revision, key.Route)
	case head.Latest() == 0:
		return fault.RouteNotFound.Fieldf("route_id", "there is no route %.140q", key.Route)
	case revision < head.Revision:
		return fault.RevisionNotFound.Fieldf("revision",
			"revision %d of route %q is past its retention; the latest is %d", revision, key.Route, head.Revision)
	}
	return fault.RevisionNotFound.Fieldf("revision", "route %q has no revision %d; the latest is %d", key.Route, revision, head.Revision)
}

// refusal returns the error for an outcome, if it is one.
func refusal(write Write, head Head, outcome Outcome) error {
	switch {
	case outcome == Missing:
		return notFound(write.Key, head, 0)
	case outcome == Conflict && head.Latest() == 0:
		return fault.RevisionConflict.Fieldf("expected_revision", "is %d, but there is no route %q", *write.Expected, write.Route)
	case outcome == Conflict:
		return fault.RevisionConflict.Fieldf("expected_revision",
			"is %d, but route %q is at revision %d", *write.Expected, write.Route, head.Revision)
	}
	return nil
}

func unreadable(key Key, revision uint32, cause error) error {
	return fault.Internal.Errorf("revision %d of route %q cannot be loaded: %v", revision, key.Route, cause)
}
