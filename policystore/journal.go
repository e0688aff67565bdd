package policystore

import (
	"context"
	"time"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Journal is the record of what happened on each day. Its writes and reads never take
// the connections that policies are loaded through.
//
// An error that carries a gRPC status is a refusal of that one call. Any other means
// that the database could not do the work.
type Journal interface {
	// Record adds valid events to a day of a route that was once put, and returns when
	// they are durable. After an error all of them are stored, or none.
	Record(ctx context.Context, day DayKey, date string, events []*restockv1.Event) (*restockv1.RecordEventsResponse, error)
	// Days returns the days that match, in order of date, route and id.
	Days(ctx context.Context, query DayQuery) ([]DayHead, error)
	// Events returns a day's events, in no particular order.
	Events(ctx context.Context, day DayKey) ([]*restockv1.Event, error)
	// LastDayChange returns the journal's latest change: the zero Mark at first.
	LastDayChange(ctx context.Context) (Mark, error)
	// DayChanges returns the changes from a Sequence on, in order. No change becomes
	// visible before an earlier one.
	DayChanges(ctx context.Context, from int64, limit int) ([]DayChange, error)
	// Erase erases the days that match or, given a customer, all that they say of it.
	// It ignores the query's limit, and returns how many days it changed. After an
	// error some may have been changed, and a second call does the rest.
	Erase(ctx context.Context, query DayQuery, customer string) (int, error)
	// PruneDays removes every fleet's days that are dated before a date.
	PruneDays(ctx context.Context, before string) error
}

// DayKey names a day.
type DayKey struct {
	Key
	Day string
}

// DayChange says that a day was changed.
type DayChange struct {
	DayKey
	// Date is as "2026-01-05".
	Date string
	Mark
}

// DayHead is a day as of its latest change.
type DayHead struct {
	DayChange
	Erased bool
	// Heard is when an event last came from the vehicle, and zero until then.
	Heard time.Time
	// Folded is what the events add up to. It is nil unless the day's latest write had all
	// of them at hand, as the one that ends a day does.
	Folded *restockv1.Day
}

// DayQuery selects days of one fleet. Any other field that is zero selects all.
type DayQuery struct {
	DayKey
	// From and To are the first and the last date.
	From, To string
	// After is the last day of the page before.
	After *DayChange
	// ChangedAfter is a Sequence.
	ChangedAfter int64
	// Visited selects only days with visits.
	Visited bool
	// WithErased includes the days that were erased, and WithFolded asks for DayHead.Folded.
	WithErased, WithFolded bool
	// Backwards gives the latest days first. It does not go with After.
	Backwards bool
	// Limit is required.
	Limit int
}
