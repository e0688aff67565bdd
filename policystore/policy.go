package policystore

import (
	"context"
	"time"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/policy"
)

// Revision is a policy ready to answer.
type Revision struct {
	Number uint32
	// Latest is the route's newest revision: 0 if the route is deleted.
	Latest uint32
	Policy *policy.Policy
	// File is the policy file as it was put, unless the cache omits files. The caller must not change it.
	File []byte
}

// Policy returns a revision of a route; 0 means the latest. A hit takes no lock,
// allocates nothing and does not need the store. Concurrent misses share one load.
func (c *Cache) Policy(ctx context.Context, key Key, revision uint32) (Revision, error) {
	if e, ok := c.entries.GetIfPresent(key); ok {
		// An expired day revision is a miss: another replica may have prolonged it.
		if found := e.find(revision); found != nil && !past(found.expires) || revision == 0 && e.head.Deleted {
			c.hits.Add(1)
			return c.answer(key, e.head, revision, found)
		}
	}
	c.misses.Add(1)
	load, err := c.joinLoad(key, revision)
	if err != nil {
		return Revision{}, err
	}
	select {
	case <-load.done:
	case <-ctx.Done():
		return Revision{}, fault.From(ctx.Err())
	}
	if load.err != nil {
		return Revision{}, load.err
	}
	return c.answer(key, load.head, revision, load.found)
}

func (c *Cache) answer(key Key, head Head, asked uint32, found *loaded) (Revision, error) {
	if found == nil || c.expired(found.retired) {
		return Revision{}, notFound(key, head, asked)
	}
	return Revision{Number: found.number, Latest: head.Latest(), Policy: found.policy, File: found.file}, nil
}

func (c *Cache) expired(retired time.Time) bool {
	return !retired.IsZero() && time.Since(retired) > c.retention
}
