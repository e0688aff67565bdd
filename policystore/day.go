package policystore

import (
	"bytes"
	"context"
	"encoding/binary"
	"time"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Day revisions have the numbers from 2^30 to 2^31-1, which no count of puts reaches
// and which stay positive in languages that have no unsigned numbers.
const firstDayRevision = 1 << 30

// IsDayRevision tells the number of a day revision from that of a put.
func IsDayRevision(number uint32) bool { return number/firstDayRevision == 1 }

// dayNumber follows from a route's contents alone, so all replicas try the same numbers
// in the same order, and a restore does not give one a new meaning.
func dayNumber(digest []byte, attempt uint32) uint32 {
	return firstDayRevision + (binary.BigEndian.Uint32(digest)+attempt)%firstDayRevision
}

// DayRevision is a route that was derived for one day, solved and stored. Policy and
// Route answer its number until it expires. It is never a route's latest revision.
type DayRevision struct {
	Summary *restockv1.Summary
	Expires time.Time
}

var errNoDayRevisions = fault.Internal.Errorf("this store cannot keep day revisions")

// FindDay returns the day revision that holds a derived route, or nil if the route needs
// solving. It sees to it that the revision lasts until the given time at least.
func (c *Cache) FindDay(ctx context.Context, fleet string, derived *restockv1.Route, until time.Time) (*DayRevision, error) {
	write, err := newPut(fleet, derived, nil)
	if err != nil {
		return nil, err
	}
	for attempt := uint32(0); ; attempt++ {
		_, record, err := c.store.Read(ctx, write.Key, dayNumber(write.Digest, attempt))
		switch {
		case err != nil:
			return nil, c.failed(ctx, errCannotRead, err)
		case record == nil:
			return nil, nil
		case !bytes.Equal(record.Route, write.Content.Route):
			continue
		case record.Expires.Before(until.Truncate(time.Microsecond)):
			write.Content = &record.Content
			return c.writeDay(ctx, write, until, nil)
		}
		return dayRevision(write.Key, record)
	}
}

// PutDay stores a solved day revision, whose route has the id of the route that it was
// derived from, and returns once it is durable. If the same route is stored already,
// that revision is the result.
func (c *Cache) PutDay(ctx context.Context, fleet string, solved Solved, until time.Time) (*DayRevision, error) {
	write, decoded, err := c.newSolvedPut(fleet, solved, nil)
	if err != nil {
		return nil, err
	}
	return c.writeDay(ctx, write, until, decoded)
}

func (c *Cache) writeDay(ctx context.Context, write Write, until time.Time, decoded *loaded) (*DayRevision, error) {
	if c.database == nil {
		return nil, errNoDayRevisions
	}
	for attempt := uint32(0); ; attempt++ {
		f := c.depart(write.Key)
		head, record, err := c.database.WriteDayRevision(ctx, write.Key,
			Record{Content: *write.Content, Revision: dayNumber(write.Digest, attempt), Expires: until})
		ours := record != nil && bytes.Equal(record.Route, write.Content.Route)
		var found *loaded
		if ours && decoded != nil && bytes.Equal(record.Policy, write.Content.Policy) {
			found = decoded
			found.number, found.expires = record.Revision, record.Expires
		}
		c.land(f, head, found)
		switch {
		case err != nil:
			return nil, c.failedWrite(ctx, err)
		case record == nil:
			return nil, notFound(write.Key, head, 0)
		case ours:
			return dayRevision(write.Key, record)
		}
	}
}

func dayRevision(key Key, record *Record) (*DayRevision, error) {
	summary, err := decodeSummary(key, record.Revision, record.Summary)
	if err != nil {
		return nil, err
	}
	return &DayRevision{Summary: summary, Expires: record.Expires}, nil
}

// past reports whether an expiry, if there is one, has come.
func past(expires time.Time) bool { return !expires.IsZero() && time.Now().After(expires) }
