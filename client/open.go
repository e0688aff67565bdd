package client

import (
	"context"
	"fmt"
	"sync"

	"github.com/restockd/restock/internal/fault"
)

// OpenDay fetches a route's policy and pins a day to its revision. Give revision 0,
// the latest, for a new day; to resume one after a restart, give its [Day.Revision].
// The context covers only the opening. Close the day when it is over.
//
// In an outage the day opens from the copy in Options.PolicyDir, if a sound one is
// there. Opening a day and closing it again is thus the way to fetch ahead.
func (c *Client) OpenDay(ctx context.Context, routeID string, revision uint32) (*Day, error) {
	if c.options.PolicyDir == "" {
		stored, err := c.GetPolicy(ctx, routeID, revision)
		if err != nil {
			return nil, err
		}
		return c.newDay(routeID, stored), nil
	}

	shelf := shelfFor(c.options.PolicyDir, routeID)
	kept, keptErr := shelf.load(revision)
	heard := func() {}
	if keptErr == nil { // with nothing to turn to, a slow link is worth the wait
		var stop func()
		ctx, heard, stop = c.whileHeard(ctx, c.options.OpenTimeout)
		defer stop()
	}
	fetched, err := c.download(ctx, routeID, revision, heard)
	switch {
	case err == nil:
		return c.savedDay(routeID, fetched), nil
	case !IsOutage(err):
		if fault.RouteNotFound.Is(err) {
			shelf.forgetLatest()
		}
		return nil, err
	case keptErr != nil:
		return nil, fmt.Errorf("%w; and %w", err, keptErr)
	}
	day := c.newDay(routeID, kept)
	day.link.markDown(err)
	return day, nil
}

// savedDay keeps a copy of a policy that has just been fetched, and opens a day on it.
func (c *Client) savedDay(routeID string, fetched *StoredPolicy) *Day {
	day := c.newDay(routeID, fetched)
	if c.options.PolicyDir != "" {
		day.saveErr = shelfFor(c.options.PolicyDir, routeID).save(fetched)
	}
	return day
}

// keptDay opens a day from its copy, without asking the server.
func (c *Client) keptDay(routeID string, revision uint32) (*Day, error) {
	if c.options.PolicyDir == "" {
		return nil, errNoCopy
	}
	kept, err := shelfFor(c.options.PolicyDir, routeID).load(revision)
	if err != nil {
		return nil, err
	}
	return c.newDay(routeID, kept), nil
}

func (c *Client) newDay(routeID string, stored *StoredPolicy) *Day {
	day := &Day{routeID: routeID, revision: stored.Revision, policy: stored.Policy, policyID: stored.Policy.ID()}
	day.once = &once{outline: sync.OnceValue(stored.Policy.Outline)}
	day.disown = sync.OnceFunc(func() {
		if c.options.PolicyDir != "" {
			shelfFor(c.options.PolicyDir, routeID).disown(stored)
		}
	})
	day.latest.Store(stored.LatestRevision)
	day.link = newLink(c, day.pin(startOfDay()))
	return day
}
