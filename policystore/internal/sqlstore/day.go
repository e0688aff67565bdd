package sqlstore

import (
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxFoldedBytes bounds the memory that a page of days takes.
const maxFoldedBytes = 64 << 10

// day is a day's row during a transaction.
type day struct {
	key policystore.DayKey
	// id is 0 until the day is stored.
	id               int64
	date, storedDate string
	heard            sql.NullInt64
	// redacted says that a customer was erased, so stored events may differ from sent ones.
	erased, redacted, ended, visited bool
	count, bytes                     int
	// highest has each source's highest sequence.
	highest map[string]uint32

	// events has all of the day's events, but only if whole is set.
	events []*restockv1.Event
	whole  bool
	// added has the encoded events that the transaction adds. With replaced, they are the only ones.
	added             []byte
	changed, replaced bool
}

// scan reads a row of selectDayRows.
func (d *day) scan(row Scanner) error {
	var sources string
	err := row.Scan(&d.key.Fleet, &d.key.Route, &d.key.Day, &d.id, &d.date, &d.heard,
		&d.erased, &d.redacted, &d.ended, &d.visited, &d.count, &d.bytes, &sources)
	d.storedDate, d.highest = d.date, make(map[string]uint32)
	for line := range strings.Lines(sources) {
		number, source, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		sequence, damage := strconv.ParseUint(number, 10, 32)
		if damage != nil {
			return damaged(d.key, damage)
		}
		d.highest[source] = uint32(sequence)
	}
	return err
}

func damaged(day policystore.DayKey, cause error) error {
	return fmt.Errorf("day %q of route %q is damaged: %w", day.Day, day.Route, cause)
}

func (d *day) readEvents() Statement {
	d.whole = true
	return selectEvents(d.key, &d.events)
}

// add takes new events, and the same encoded.
func (d *day) add(events []*restockv1.Event, encoded []byte) {
	for _, event := range events {
		d.highest[event.Source] = max(d.highest[event.Source], event.Sequence)
		d.visited = d.visited || event.GetVisit() != nil
	}
	d.events, d.added = append(d.events, events...), append(d.added, encoded...)
	d.count, d.bytes = d.count+len(events), d.bytes+len(encoded)
	d.changed, d.erased = true, false
}

// clear drops all of the day's events.
func (d *day) clear() {
	*d = day{
		key: d.key, id: d.id, date: d.date, storedDate: d.storedDate, highest: make(map[string]uint32),
		erased: true, whole: true, changed: true, replaced: true,
	}
}

// row returns the values for upsertDayRows, less those of the change.
func (d *day) row() (_ []any, err error) {
	var folded any
	if d.whole {
		sum := daylog.Fold(d.events)
		d.ended, d.visited = sum.State == restockv1.DayState_DAY_STATE_ENDED, len(sum.Visits) > 0
		if !d.erased && proto.Size(sum) <= maxFoldedBytes {
			if folded, err = proto.Marshal(sum); err != nil {
				return nil, err
			}
		}
	}
	var sources []byte
	for _, source := range slices.Sorted(maps.Keys(d.highest)) {
		sources = fmt.Appendf(sources, "%d %s\n", d.highest[source], source)
	}
	var heard any
	if d.heard.Valid {
		heard = d.heard.Int64
	}
	return []any{
		d.key.Fleet, d.key.Route, d.key.Day, d.id, d.date, heard,
		d.erased, d.redacted, d.ended, d.visited, d.count, d.bytes, string(sources), folded,
	}, nil
}

// encodeEvents gives bytes that can be joined: two encoded lists decode as one.
func encodeEvents(events []*restockv1.Event) ([]byte, error) {
	return proto.Marshal(&restockv1.RecordEventsRequest{Events: events})
}
