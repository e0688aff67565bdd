package sqlstore

import (
	"context"
	"time"

	"github.com/restockd/restock/policystore"
)

// Each change of a day appends one row to restock_events, with the events that it adds.
// That table is therefore the journal's feed of changes too. The day's row in restock_days
// holds what the next write needs to know, so that most writes read no events.
const (
	lockJournal   = `UPDATE restock_journal SET sequence = sequence RETURNING (SELECT format FROM restock_state), sequence`
	updateJournal = `UPDATE restock_journal SET sequence = $1, changed_at = $2`
	updateDate    = `UPDATE restock_days SET date = $2 WHERE id = $1`
	// The rows stay, because watches have cursors that point at them.
	blankEvents = `UPDATE restock_events SET events = $2 WHERE day = $1`
)

var (
	// The subquery keeps both planners to one look-up a day, whatever they believe of the table.
	selectDayRows = bulk{text: `SELECT fleet, route_id, day_id, id, date, heard_at, erased, redacted, ended, visited, event_count, event_bytes, sources
		FROM (VALUES %s) v JOIN restock_days d
		ON d.id = (SELECT id FROM restock_days WHERE fleet = v.column1 AND route_id = v.column2 AND day_id = v.column3)`}
	// An update sets no indexed column, which is what makes it cheap.
	upsertDayRows = bulk{text: `INSERT INTO restock_days
		(fleet, route_id, day_id, id, date, heard_at, erased, redacted, ended, visited, event_count, event_bytes, sources, folded, sequence, changed_at)
		VALUES %s
		ON CONFLICT (id) DO UPDATE SET
			heard_at = excluded.heard_at, erased = excluded.erased, redacted = excluded.redacted, ended = excluded.ended,
			visited = excluded.visited, event_count = excluded.event_count, event_bytes = excluded.event_bytes,
			sources = excluded.sources, folded = excluded.folded, sequence = excluded.sequence, changed_at = excluded.changed_at`}
	insertEvents = bulk{text: `INSERT INTO restock_events (sequence, day, changed_at, events) VALUES %s`}
)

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

// lockDays is lockJournal, and reads the rows of some days, of which only the keys are set.
func (s *store) lockDays(ctx context.Context, tx Tx, days []*day) (policystore.Mark, error) {
	byKey, keys := make(map[policystore.DayKey]*day, len(days)), make([][]any, len(days))
	for i, d := range days {
		byKey[d.key], keys[i] = d, []any{d.key.Fleet, d.key.Route, d.key.Day}
		d.highest = make(map[string]uint32)
	}
	return s.lockJournal(ctx, tx, selectDayRows.statements(s.driver, keys, func(row Scanner) error {
		var stored day
		if err := stored.scan(row); err != nil {
			return err
		}
		*byKey[stored.key] = stored
		return nil
	})...)
}

// writeDays stores those of the days that changed, as the changes after a mark.
func (s *store) writeDays(ctx context.Context, tx Tx, days []*day, mark policystore.Mark) error {
	var writes []Statement
	var dayRows, eventRows [][]any
	now := mark.Time.UnixMicro()
	for _, d := range days {
		if !d.changed {
			continue
		}
		if mark.Sequence++; d.id == 0 {
			d.id, d.storedDate = mark.Sequence, d.date
		}
		if d.date != d.storedDate {
			writes = append(writes, Statement{SQL: updateDate, Args: []any{d.id, d.date}})
		}
		if d.replaced {
			writes = append(writes, Statement{SQL: blankEvents, Args: []any{d.id, []byte{}}})
		}
		row, err := d.row()
		if err != nil {
			return err
		}
		dayRows = append(dayRows, append(row, mark.Sequence, now))
		eventRows = append(eventRows, []any{mark.Sequence, d.id, now, blob(d.added)})
	}
	if len(dayRows) == 0 {
		return nil
	}
	writes = append(writes, upsertDayRows.statements(s.driver, dayRows, nil)...)
	writes = append(writes, insertEvents.statements(s.driver, eventRows, nil)...)
	return tx.Run(ctx, append(writes, Statement{SQL: updateJournal, Args: []any{mark.Sequence, now}})...)
}
