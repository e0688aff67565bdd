package policystore

import (
	"context"
	"crypto/sha256"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Solved is a route with what solving it gave.
type Solved struct {
	Route   *restockv1.Route
	Summary *restockv1.Summary
	// File is the policy file. The cache keeps it, so the caller must not change it.
	File []byte
}

// Unchanged tells, before a route is solved, what putting it would do. It returns
// the latest revision's summary if that holds the same route, Put's error if the
// expected revision is wrong, and neither if the route needs solving.
func (c *Cache) Unchanged(ctx context.Context, fleet string, route *restockv1.Route, expected *uint32) (*restockv1.Summary, error) {
	write, err := newPut(fleet, route, expected)
	if err != nil {
		return nil, err
	}
	head, err := c.store.Head(ctx, write.Key)
	if err != nil {
		return nil, c.failed(ctx, errCannotRead, err)
	}
	if outcome := write.Outcome(head); outcome != Unchanged {
		return nil, refusal(write, head, outcome)
	}
	return head.summary()
}

// Put stores a route's next revision, unless the latest holds the same route, and
// returns once that is durable. If expected is set it must be the latest revision,
// or 0 for a route that does not exist. Concurrent puts share a commit.
func (c *Cache) Put(ctx context.Context, fleet string, solved Solved, expected *uint32) (summary *restockv1.Summary, unchanged bool, err error) {
	write, decoded, err := c.newSolvedPut(fleet, solved, expected)
	if err != nil {
		return nil, false, err
	}
	head, outcome, err := c.write(ctx, write, decoded)
	if err != nil {
		return nil, false, err
	}
	summary, err = head.summary()
	return summary, outcome == Unchanged, err
}

// Delete takes a route out of lists and of revision 0. Its revisions still answer
// for the retention period. If expected is set it must be the latest revision.
func (c *Cache) Delete(ctx context.Context, key Key, expected *uint32) error {
	_, _, err := c.write(ctx, Write{Key: key, Expected: expected}, nil)
	return err
}

// write updates the cache before it returns, so that a server reads its own writes.
func (c *Cache) write(ctx context.Context, write Write, decoded *loaded) (Head, Outcome, error) {
	f := c.depart(write.Key)
	head, outcome, err := c.store.Write(ctx, write)
	if err != nil {
		c.land(f, Head{}, nil)
		return Head{}, 0, c.failedWrite(ctx, err)
	}
	if outcome == Applied {
		c.noteWrite(nil)
	}
	if outcome != Applied {
		decoded = nil
	} else if decoded != nil {
		decoded.number = head.Revision
	}
	c.land(f, head, decoded)
	return head, outcome, refusal(write, head, outcome)
}

func newPut(fleet string, route *restockv1.Route, expected *uint32) (Write, error) {
	if route.GetId() == "" {
		return Write{}, fault.InvalidRoute.Fieldf("id", "is required")
	}
	encoded, err := proto.MarshalOptions{Deterministic: true}.Marshal(route)
	if err != nil {
		return Write{}, fault.InvalidRoute.Errorf("the route cannot be encoded: %v", err)
	}
	digest := sha256.Sum256(encoded)
	return Write{
		Key:      Key{Fleet: fleet, Route: route.Id},
		Expected: expected,
		Content:  &Content{Route: encoded},
		Digest:   digest[:],
		Name:     route.Name,
	}, nil
}

func (c *Cache) newSolvedPut(fleet string, solved Solved, expected *uint32) (Write, *loaded, error) {
	write, err := newPut(fleet, solved.Route, expected)
	if err != nil {
		return Write{}, nil, err
	}
	// What cannot be loaded must not be stored.
	decoded, err := c.decode(0, solved.File)
	if err == nil {
		write.Content.Policy = solved.File
		write.Content.Summary, err = proto.Marshal(solved.Summary)
	}
	if err != nil {
		return Write{}, nil, fault.Internal.Errorf("route %q was not stored: %v", write.Route, err)
	}
	return write, decoded, nil
}
