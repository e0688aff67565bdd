package policystore

import (
	"context"
	"time"
)

// Database is a Store with all that format 2 added. The packages sqlite and postgres
// return one. On any other Store a Cache keeps no day revisions, and notices a restore
// only if the store's Sequence is seen to fall.
type Database interface {
	Store
	Journal
	// WriteDayRevision stores a record under its number, from where Read returns it
	// and Prune removes it once it has expired. If the number is taken, the stored
	// record stays; if that is of the same Route, it gets the later of the two expiries.
	// The result is that of a Read after the write. No Head changes.
	WriteDayRevision(ctx context.Context, key Key, record Record) (Head, *Record, error)
	// ChangeTime returns the Time of the change with a Sequence. If the database has
	// not made that change, or made it very long ago, the result is some other time.
	ChangeTime(ctx context.Context, sequence int64) (time.Time, error)
	// Probe makes a write that changes nothing.
	Probe(ctx context.Context) error
}

// Mark identifies one change. A database that is restored gives its numbers out again,
// but at other times.
type Mark struct {
	Sequence int64
	Time     time.Time
}

// Equal reports whether two marks are of the same change.
func (m Mark) Equal(other Mark) bool {
	return m.Sequence == other.Sequence && (m.Sequence == 0 || m.Time.Equal(other.Time))
}

// UnwritableError is a failed write whose cause is known.
type UnwritableError struct {
	// Cause is fit to show to any caller: it names no host and no file.
	Cause string
	Err   error
}

func (e *UnwritableError) Error() string { return e.Cause + ": " + e.Err.Error() }

func (e *UnwritableError) Unwrap() error { return e.Err }
