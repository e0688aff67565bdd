package policystore

import (
	"time"

	"github.com/restockd/restock/solver/policy"
)

// revisionsHeld bounds one route's share of the cache. A route is one vehicle, so
// few of its revisions are in use at a time. The latest is held besides.
const revisionsHeld = 8

// entry is what the cache knows of a route. It is replaced, never changed.
type entry struct {
	head Head
	// revisions has the most recently loaded first. It may lack the head's.
	revisions []loaded
}

// loaded is a revision whose policy has been decoded, and so checked.
type loaded struct {
	number  uint32
	retired time.Time
	expires time.Time
	policy  *policy.Policy
	file    []byte
	bytes   int64
}

// find takes 0 for the latest revision.
func (e *entry) find(number uint32) *loaded {
	if number == 0 {
		number = e.head.Latest()
	}
	for i := range e.revisions {
		if e.revisions[i].number == number {
			return &e.revisions[i]
		}
	}
	return nil
}

// with returns the entry after learning of a head and, perhaps, a revision.
func (e *entry) with(head Head, added *loaded) *entry {
	next := &entry{head: newer(e.head, head), revisions: make([]loaded, 0, len(e.revisions)+1)}
	next.head.Digest, next.head.Summary = nil, nil
	if added != nil {
		next.revisions = append(next.revisions, *added)
	}
	for _, held := range e.revisions {
		room := len(next.revisions) < revisionsHeld || held.number == next.head.Latest()
		if room && !past(held.expires) && (added == nil || added.number != held.number) {
			next.revisions = append(next.revisions, held)
		}
	}
	for i := range next.revisions {
		// If changes were coalesced this is late, which errs on the driver's side.
		if held := &next.revisions[i]; held.retired.IsZero() && held.expires.IsZero() && held.number != next.head.Latest() {
			held.retired = next.head.Time
		}
	}
	return next
}

func newer(a, b Head) Head {
	if b.Sequence > a.Sequence {
		return b
	}
	return a
}
