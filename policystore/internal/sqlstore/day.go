package sqlstore

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Each change of a day appends one row to restock_events, with the events that it adds.
// That table is therefore the journal's feed of changes too. The day's row in restock_days
// holds what the next write needs to know, so that most writes read no events.
const (
	lockJournal   = `UPDATE restock_journal SET sequence = sequence RETURNING (SELECT format FROM restock_state), sequence`
	updateJournal = `UPDATE restock_journal SET sequence = $1, changed_at = $2`

	selectDay = `SELECT id, date, heard_at, erased, redacted, ended, visited, event_count, event_bytes, sources
		FROM restock_days WHERE fleet = $1 AND route_id = $2 AND day_id = $3`
	insertDay = `INSERT INTO restock_days
		(id, sequence, changed_at, heard_at, erased, redacted, ended, visited, event_count, event_bytes, sources, folded, fleet, route_id, day_id, date)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)`
	// It sets no indexed column, which is what makes it cheap.
	updateDay = `UPDATE restock_days SET sequence = $2, changed_at = $3, heard_at = $4, erased = $5, redacted = $6,
		ended = $7, visited = $8, event_count = $9, event_bytes = $10, sources = $11, folded = $12 WHERE id = $1`
	updateDate   = `UPDATE restock_days SET date = $2 WHERE id = $1`
	insertEvents = `INSERT INTO restock_events (sequence, day, changed_at, events) VALUES ($1, $2, $3, $4)`
	blankEvents  = `UPDATE restock_events SET events = $2 WHERE day = $1`

	// maxFoldedBytes bounds the memory that a page of days takes.
	maxFoldedBytes = 64 << 10
)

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

func (d *day) read() Statement {
	d.highest = make(map[string]uint32)
	return Statement{SQL: selectDay, Args: []any{d.key.Fleet, d.key.Route, d.key.Day}, Row: func(row Scanner) error {
		var sources string
		err := row.Scan(&d.id, &d.date, &d.heard, &d.erased, &d.redacted, &d.ended, &d.visited, &d.count, &d.bytes, &sources)
		d.storedDate = d.date
		for line := range strings.Lines(sources) {
			number, source, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
			sequence, damage := strconv.ParseUint(number, 10, 32)
			if damage != nil {
				return fmt.Errorf("day %q of route %q is damaged: %w", d.key.Day, d.key.Route, damage)
			}
			d.highest[source] = uint32(sequence)
		}
		return err
	}}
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

// write returns the statements that store the day as the change with a mark.
func (d *day) write(mark policystore.Mark) (statements []Statement, err error) {
	var folded any
	if d.whole {
		sum := daylog.Fold(d.events)
		d.ended, d.visited = sum.State == restockv1.DayState_DAY_STATE_ENDED, len(sum.Visits) > 0
		if proto.Size(sum) <= maxFoldedBytes {
			if folded, err = proto.Marshal(sum); err != nil {
				return nil, err
			}
		}
	}
	var sources []byte
	for _, source := range slices.Sorted(maps.Keys(d.highest)) {
		sources = fmt.Appendf(sources, "%d %s\n", d.highest[source], source)
	}

	id, now := d.id, mark.Time.UnixMicro()
	if id == 0 {
		id = mark.Sequence
	}
	add := func(sql string, args ...any) { statements = append(statements, Statement{SQL: sql, Args: args}) }
	row := []any{id, mark.Sequence, now, d.heard, d.erased, d.redacted, d.ended, d.visited, d.count, d.bytes, string(sources), folded}
	if d.id == 0 {
		add(insertDay, append(row, d.key.Fleet, d.key.Route, d.key.Day, d.date)...)
	} else {
		add(updateDay, row...)
	}
	if d.id != 0 && d.date != d.storedDate {
		add(updateDate, id, d.date)
	}
	if d.replaced {
		// The rows stay, because watches have cursors that point at them.
		add(blankEvents, id, []byte{})
	}
	add(insertEvents, mark.Sequence, id, now, blob(d.added))
	return statements, nil
}

// lockJournal keeps the journal's other writers out, and then runs some statements.
// It returns the latest change's number, and the time for the next ones.
func (s *store) lockJournal(ctx context.Context, tx Tx, then ...Statement) (mark policystore.Mark, err error) {
	var format int
	if err := tx.Run(ctx, append([]Statement{{SQL: lockJournal, Row: Into(&format, &mark.Sequence)}}, then...)...); err != nil {
		return mark, err
	}
	mark.Time = time.Now()
	return mark, s.checkFormat(format)
}

// writeDays stores those of the days that changed, as the changes after a mark.
func writeDays(ctx context.Context, tx Tx, days []*day, mark policystore.Mark) error {
	var writes []Statement
	for _, d := range days {
		if !d.changed {
			continue
		}
		mark.Sequence++
		statements, err := d.write(mark)
		if err != nil {
			return err
		}
		writes = append(writes, statements...)
	}
	if len(writes) == 0 {
		return nil
	}
	return tx.Run(ctx, append(writes, Statement{SQL: updateJournal, Args: []any{mark.Sequence, mark.Time.UnixMicro()}})...)
}

// encodeEvents gives bytes that can be joined: two encoded lists decode as one.
func encodeEvents(events []*restockv1.Event) ([]byte, error) {
	return proto.Marshal(&restockv1.RecordEventsRequest{Events: events})
}
