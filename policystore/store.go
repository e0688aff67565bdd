// Package policystore keeps the revisions of solved routes, by fleet and route id, and
// the [Journal] of their days.
//
// A [Store] is a database: the packages sqlite and postgres each open one. A
// [Cache] stands in front of it and is what a server calls. It answers from decoded
// policies in memory, follows what other servers write to the same database, and
// removes revisions whose retention has ended.
//
// A Cache's errors carry the gRPC status that a caller should get.
package policystore

import (
	"context"
	"time"
)

// Store is a database of revisions, safe for concurrent use by many processes. It
// does not look inside what it keeps. An error means that it could not do the work:
// absence and conflict are results. Package storetest checks an implementation.
type Store interface {
	// Write returns the route's head after the write, once that is durable. After
	// an error the write has happened wholly or not at all.
	Write(ctx context.Context, write Write) (Head, Outcome, error)
	// Head returns a route's state: the zero Head if it never existed.
	Head(ctx context.Context, key Key) (Head, error)
	// Read returns a route's head and, as of the same instant, one revision, or nil
	// if there is none. Revision 0 is the latest, which a deleted route lacks.
	Read(ctx context.Context, key Key, revision uint32) (Head, *Record, error)
	// List returns a fleet's routes, less the deleted, in byte order of id, from the
	// first above after. Their id or name contains the query, ignoring case.
	List(ctx context.Context, fleet, query, after string, limit int) ([]Head, error)
	// Sequence returns the number of the latest change, 0 at first.
	Sequence(ctx context.Context) (int64, error)
	// Changes returns the heads whose Sequence is above after, in that order: of one
	// fleet, or of all if fleet is empty. No change becomes visible before an
	// earlier one, so a reader that goes on from the last misses nothing.
	Changes(ctx context.Context, fleet string, after int64, limit int) ([]Head, error)
	// Changed has one receiver, and hints that Sequence may have risen. Hints can be lost.
	Changed() <-chan struct{}
	// Prune removes the revisions that were retired before a time. Heads stay, so
	// that no revision number is used twice.
	Prune(ctx context.Context, before time.Time) error
	// String says where the store is, without any password.
	String() string
	// Close waits for the write under way and releases the database.
	Close() error
}

// Key names a route.
type Key struct {
	Fleet, Route string
}

// Head is a route's present state.
type Head struct {
	Key
	// Revision is the highest that the route ever had.
	Revision uint32
	Deleted  bool
	// Sequence numbers the route's latest change among all changes in the store.
	Sequence int64
	// Time is when that change was made.
	Time time.Time
	// Digest and Summary are those of the Content of Revision.
	Digest, Summary []byte
}

// Latest returns the revision that a new day uses: 0 if the route does not exist.
func (h Head) Latest() uint32 {
	if h.Deleted {
		return 0
	}
	return h.Revision
}

// Content is what a revision holds: an encoded Route, its encoded Summary and its policy file.
type Content struct {
	Route, Summary, Policy []byte
}

// Record is one stored revision.
type Record struct {
	Content
	Revision uint32
	// Retired is when it was replaced or deleted, and zero until then.
	Retired time.Time
	// Expires is set only for a day revision, which is never retired.
	Expires time.Time
}

// Write makes a route's next revision or, without Content, deletes the route.
type Write struct {
	Key
	// Expected, if set, must be the head's Latest.
	Expected *uint32
	Content  *Content
	// Digest identifies the route's contents: the same as the latest makes no revision.
	Digest []byte
	// Name is what List searches besides the id.
	Name string
}

// Outcome is what became of a Write.
type Outcome int

// All outcomes but Applied leave the store as it was.
const (
	Applied   Outcome = iota + 1
	Unchanged         // The latest revision has the same digest.
	Conflict          // The latest revision is not the expected one.
	Missing           // There is no route to delete.
)

// Outcome tells what the write would do to a route in the given state.
func (w Write) Outcome(head Head) Outcome {
	latest := head.Latest()
	switch {
	case w.Content == nil && latest == 0:
		return Missing
	case w.Expected != nil && *w.Expected != latest:
		return Conflict
	case w.Content != nil && latest != 0 && string(w.Digest) == string(head.Digest):
		return Unchanged
	}
	return Applied
}
