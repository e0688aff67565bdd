package sqlstore

import (
	"context"
	"database/sql"
	"strconv"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxJournalReads keeps reports and watches from taking the connections that load policies.
const maxJournalReads = 3

func (s *store) readJournal(ctx context.Context, statement Statement) error {
	select {
	case s.journalReads <- struct{}{}:
		defer func() { <-s.journalReads }()
		return s.driver.Query(ctx, statement)
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *store) Days(ctx context.Context, q policystore.DayQuery) (heads []policystore.DayHead, err error) {
	if !storable(q.Fleet, q.Route, q.Day, q.From, q.To) || q.After != nil && !storable(q.After.Date, q.After.Route, q.After.Day) {
		return nil, nil
	}
	statement := selectDays(q)
	statement.Row = func(row Scanner) error {
		head := policystore.DayHead{}
		var changed int64
		var heard sql.NullInt64
		var folded []byte
		err := row.Scan(&head.Route, &head.Day, &head.Date, &head.Sequence, &changed, &heard, &head.Erased, &folded)
		head.Fleet, head.Time, head.Heard = q.Fleet, time.UnixMicro(changed), timeOf(heard)
		if err == nil && len(folded) > 0 {
			head.Folded = new(restockv1.Day)
			err = proto.Unmarshal(folded, head.Folded)
		}
		heads = append(heads, head)
		return err
	}
	if err := s.readJournal(ctx, statement); err != nil {
		return nil, err
	}
	return heads, nil
}

// selectDays names only the conditions that are set, so that each has the index it needs.
func selectDays(q policystore.DayQuery) Statement {
	var text strings.Builder
	var args []any
	add := func(wanted bool, clause string, values ...any) {
		if !wanted {
			return
		}
		for _, value := range values {
			args = append(args, value)
			clause = strings.Replace(clause, "?", "$"+strconv.Itoa(len(args)), 1)
		}
		text.WriteString(clause + " ")
	}
	add(true, `SELECT route_id, day_id, date, sequence, changed_at, heard_at, erased,`)
	add(q.WithFolded, `folded`)
	add(!q.WithFolded, `CAST(NULL AS bytea)`)
	add(true, `FROM restock_days WHERE fleet = ?`, q.Fleet)
	add(q.Route != "", `AND route_id = ?`, q.Route)
	add(q.Day != "", `AND day_id = ?`, q.Day)
	if after := q.After; after != nil && after.Date >= q.From {
		// One route's index cannot seek by the three together, and a fleet's must not seek by less.
		add(q.Route != "", `AND date >= ?`, after.Date)
		add(true, `AND (date, route_id, day_id) > (?, ?, ?)`, after.Date, after.Route, after.Day)
	} else {
		add(q.From != "", `AND date >= ?`, q.From)
	}
	add(q.To != "", `AND date <= ?`, q.To)
	add(q.ChangedAfter != 0, `AND sequence > ?`, q.ChangedAfter)
	add(q.Visited, `AND visited`)
	add(!q.WithErased, `AND NOT erased`)
	add(!q.Backwards, `ORDER BY date, route_id, day_id`)
	add(q.Backwards, `ORDER BY date DESC, route_id DESC, day_id DESC`)
	add(true, `LIMIT ?`, q.Limit)
	return Statement{SQL: text.String(), Args: args}
}

func (s *store) Events(ctx context.Context, day policystore.DayKey) (events []*restockv1.Event, err error) {
	if !storable(day.Fleet, day.Route, day.Day) {
		return nil, nil
	}
	if err := s.readJournal(ctx, selectEvents(day, &events)); err != nil {
		return nil, err
	}
	return events, nil
}

func selectEvents(day policystore.DayKey, events *[]*restockv1.Event) Statement {
	return Statement{
		SQL: `SELECT events FROM restock_events
			WHERE day = (SELECT id FROM restock_days WHERE fleet = $1 AND route_id = $2 AND day_id = $3)`,
		Args: []any{day.Fleet, day.Route, day.Day},
		Row: func(row Scanner) error {
			var encoded []byte
			if err := row.Scan(&encoded); err != nil {
				return err
			}
			var list restockv1.RecordEventsRequest
			if err := proto.Unmarshal(encoded, &list); err != nil {
				return damaged(day, err)
			}
			*events = append(*events, list.Events...)
			return nil
		},
	}
}

func (s *store) LastDayChange(ctx context.Context) (mark policystore.Mark, err error) {
	var changed sql.NullInt64
	err = s.readJournal(ctx, Statement{SQL: `SELECT sequence, changed_at FROM restock_journal`, Row: Into(&mark.Sequence, &changed)})
	mark.Time = timeOf(changed)
	return mark, err
}

func (s *store) DayChanges(ctx context.Context, from int64, limit int) (changes []policystore.DayChange, err error) {
	err = s.readJournal(ctx, Statement{
		SQL: `SELECT d.fleet, d.route_id, d.day_id, d.date, e.sequence, e.changed_at
			FROM (SELECT sequence, day, changed_at FROM restock_events WHERE sequence >= $1 ORDER BY sequence LIMIT $2) e
			JOIN restock_days d ON d.id = e.day ORDER BY e.sequence`,
		Args: []any{from, limit},
		Row: func(row Scanner) error {
			var c policystore.DayChange
			var changed int64
			err := row.Scan(&c.Fleet, &c.Route, &c.Day, &c.Date, &c.Sequence, &changed)
			c.Time = time.UnixMicro(changed)
			changes = append(changes, c)
			return err
		},
	})
	if err != nil {
		return nil, err
	}
	return changes, nil
}
