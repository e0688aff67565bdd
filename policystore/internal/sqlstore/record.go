package sqlstore

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// recording is a call of Record on its way through the queue.
type recording struct {
	key     policystore.DayKey
	date    string
	events  []*restockv1.Event
	encoded []byte

	receipt *restockv1.RecordEventsResponse
	refusal error
}

func (s *store) Record(ctx context.Context, key policystore.DayKey, date string, events []*restockv1.Event) (*restockv1.RecordEventsResponse, error) {
	if checkKey(key.Key) != nil {
		return nil, noRoute(key)
	}
	// What one caller sends must not fail the transaction that it shares with others.
	encoded, err := encodeEvents(events)
	if err != nil || !storable(key.Day, date) || slices.ContainsFunc(events, func(e *restockv1.Event) bool { return daylog.CheckID("", e.Source) != nil }) {
		return nil, fault.InvalidRequest.Errorf("the day's id, its date and its events must hold only valid text")
	}
	r := &recording{key: key, date: date, events: events, encoded: encoded}
	if err := s.recordings.do(ctx, r, len(encoded)); err != nil {
		return nil, err
	}
	return r.receipt, r.refusal
}

func noRoute(key policystore.DayKey) error {
	return fault.RouteNotFound.Fieldf("route_id", "there is no route %.140q", key.Route)
}

// applyRecordings does a group in order, in two or three round trips however large it is.
func (s *store) applyRecordings(ctx context.Context, tx Tx, group []*recording) error {
	byDay := make(map[policystore.DayKey][]*recording, len(group))
	var days []*day
	for _, r := range group {
		if byDay[r.key] == nil {
			days = append(days, &day{key: r.key})
		}
		byDay[r.key] = append(byDay[r.key], r)
	}
	mark, err := s.lockDays(ctx, tx, days)
	if err != nil {
		return err
	}

	var reads []Statement
	routeRevisions := make([]int64, len(days))
	for i, d := range days {
		if d.id == 0 {
			d.whole = true
			reads = append(reads, Statement{
				SQL:  `SELECT revision FROM restock_routes WHERE fleet = $1 AND route_id = $2`,
				Args: []any{d.key.Fleet, d.key.Route},
				Row:  Into(&routeRevisions[i]),
			})
		} else if !d.onlyGoesOn(byDay[d.key]) {
			reads = append(reads, d.readEvents())
		}
	}
	if err := tx.Run(ctx, reads...); err != nil {
		return err
	}

	for i, d := range days {
		for _, r := range byDay[d.key] {
			if d.id == 0 && routeRevisions[i] == 0 {
				r.refusal = noRoute(d.key)
			} else {
				r.receipt, r.refusal = d.record(r, mark.Time)
			}
		}
	}
	return s.writeDays(ctx, tx, days, mark)
}

// onlyGoesOn reports whether recordings can be stored without reading the day's events:
// each event is past its source's last, and the day stays open.
func (d *day) onlyGoesOn(recordings []*recording) bool {
	for _, r := range recordings {
		for _, event := range r.events {
			if d.ended || event.Sequence <= d.highest[event.Source] || event.GetEnded() != nil || event.Replaces != nil {
				return false
			}
		}
	}
	return true
}

// record adds the events that are new, or none if it refuses them.
func (d *day) record(r *recording, now time.Time) (receipt *restockv1.RecordEventsResponse, err error) {
	if d.count > 0 && d.date != r.date {
		return nil, fault.InvalidRequest.Fieldf("date", "is %s, but day %q is dated %s", r.date, d.key.Day, d.date)
	}
	fresh, conflicts := d.sift(r.events)
	encoded := r.encoded
	if len(fresh) != len(r.events) {
		if encoded, err = encodeEvents(fresh); err != nil {
			return nil, err
		}
	}
	if len(fresh) > 0 {
		if err := d.checkRoom(fresh, len(encoded)); err != nil {
			return nil, err
		}
		d.date = r.date
		d.add(fresh, encoded)
	}
	if slices.ContainsFunc(fresh, daylog.FromVehicle) {
		d.heard = sql.NullInt64{Int64: now.UnixMicro(), Valid: true}
	}
	return &restockv1.RecordEventsResponse{Recorded: uint32(len(fresh)), EventCount: uint32(d.count), Conflicts: conflicts}, nil
}

// sift returns the events that the day lacks, and names those that contradict one that it has.
func (d *day) sift(events []*restockv1.Event) (fresh []*restockv1.Event, conflicts []*restockv1.EventRef) {
	known := make(map[daylog.ID]*restockv1.Event, len(d.events)+len(events))
	for _, event := range d.events {
		known[daylog.IDOf(event)] = event
	}
	for _, event := range events {
		id := daylog.IDOf(event)
		switch stored := known[id]; {
		case stored == nil:
			fresh, known[id] = append(fresh, event), event
		case d.redacted && proto.Equal(stored.Time, event.Time):
			// The same event, before a customer was erased from it.
		case !proto.Equal(stored, event):
			conflicts = append(conflicts, id.Ref())
		}
	}
	return fresh, conflicts
}

func (d *day) checkRoom(events []*restockv1.Event, bytes int) error {
	newSources := make(map[string]bool)
	for _, event := range events {
		if d.highest[event.Source] == 0 {
			newSources[event.Source] = true
		}
	}
	const full = "day %q would have %d %s; the limit is %d, so go on under another day_id"
	switch count, sources := d.count+len(events), len(d.highest)+len(newSources); {
	case count > daylog.MaxEvents:
		return fault.InvalidRequest.Fieldf("events", full, d.key.Day, count, "events", daylog.MaxEvents)
	case sources > daylog.MaxSources:
		return fault.InvalidRequest.Fieldf("events", full, d.key.Day, sources, "sources", daylog.MaxSources)
	case d.bytes+bytes > daylog.MaxBytes:
		return fault.InvalidRequest.Fieldf("events", full, d.key.Day, d.bytes+bytes, "bytes", daylog.MaxBytes)
	}
	return nil
}
