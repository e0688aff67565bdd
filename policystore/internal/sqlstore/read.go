package sqlstore

import (
	"context"
	"database/sql"
	"time"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/caseless"
)

const (
	headColumns = `h.fleet, h.route_id, h.revision, h.deleted, h.sequence, h.changed_at, h.digest, h.summary`
	selectHeads = `SELECT ` + headColumns + ` FROM restock_routes h `

	// One statement, so that head and revision are of one instant.
	selectRevision = `SELECT ` + headColumns + `, r.revision, r.route, r.summary, r.policy, x.retired_at, CAST(NULL AS bigint)
		FROM restock_routes h
		LEFT JOIN restock_revisions r ON r.fleet = h.fleet AND r.route_id = h.route_id
			AND r.revision = CASE WHEN CAST($3 AS bigint) <> 0 THEN $3 WHEN NOT h.deleted THEN h.revision END
		LEFT JOIN restock_retirements x ON x.fleet = r.fleet AND x.route_id = r.route_id AND x.revision = r.revision
		WHERE h.fleet = $1 AND h.route_id = $2`
	selectDayRevision = `SELECT ` + headColumns + `, r.revision, r.route, r.summary, r.policy, CAST(NULL AS bigint), r.expires_at
		FROM restock_routes h
		LEFT JOIN restock_day_revisions r ON r.fleet = h.fleet AND r.route_id = h.route_id AND r.revision = $3
		WHERE h.fleet = $1 AND h.route_id = $2`
)

func (s *store) Head(ctx context.Context, key policystore.Key) (head policystore.Head, err error) {
	if storable(key.Fleet, key.Route) {
		err = s.driver.Query(ctx, selectHead(key, &head))
	}
	return head, err
}

func selectHead(key policystore.Key, head *policystore.Head) Statement {
	return Statement{
		SQL:  selectHeads + `WHERE h.fleet = $1 AND h.route_id = $2`,
		Args: []any{key.Fleet, key.Route},
		Row:  func(row Scanner) error { return scanHead(row, head) },
	}
}

func (s *store) Read(ctx context.Context, key policystore.Key, revision uint32) (head policystore.Head, record *policystore.Record, err error) {
	if !storable(key.Fleet, key.Route) {
		return head, nil, nil
	}
	err = s.driver.Query(ctx, selectRecord(key, revision, &head, &record))
	return head, record, err
}

func selectRecord(key policystore.Key, revision uint32, head *policystore.Head, record **policystore.Record) Statement {
	text := selectRevision
	if policystore.IsDayRevision(revision) {
		text = selectDayRevision
	}
	return Statement{
		SQL:  text,
		Args: []any{key.Fleet, key.Route, int64(revision)},
		Row: func(row Scanner) error {
			var number, retired, expires sql.NullInt64
			var c policystore.Content
			if err := scanHead(row, head, &number, &c.Route, &c.Summary, &c.Policy, &retired, &expires); err != nil || !number.Valid {
				return err
			}
			*record = &policystore.Record{Content: c, Revision: uint32(number.Int64), Retired: timeOf(retired), Expires: timeOf(expires)}
			return nil
		},
	}
}

func timeOf(micros sql.NullInt64) time.Time {
	if !micros.Valid {
		return time.Time{}
	}
	return time.UnixMicro(micros.Int64)
}

func (s *store) List(ctx context.Context, fleet, query, after string, limit int) ([]policystore.Head, error) {
	if !storable(fleet, query, after) {
		return nil, nil
	}
	return s.heads(ctx, `WHERE h.fleet = $1 AND h.route_id > $2 AND NOT h.deleted
		AND (h.folded_id LIKE $3 ESCAPE '!' OR h.folded_name LIKE $3 ESCAPE '!')
		ORDER BY h.route_id LIMIT $4`, fleet, after, caseless.Pattern(query), limit)
}

func (s *store) Sequence(ctx context.Context) (sequence int64, err error) {
	err = s.driver.Query(ctx, Statement{SQL: `SELECT sequence FROM restock_state`, Row: Into(&sequence)})
	return sequence, err
}

func (s *store) ChangeTime(ctx context.Context, sequence int64) (time.Time, error) {
	var changed sql.NullInt64
	err := s.driver.Query(ctx, Statement{
		// A commit is listed under the last of its changes.
		SQL:  `SELECT changed_at FROM restock_commits WHERE sequence >= $1 ORDER BY sequence LIMIT 1`,
		Args: []any{sequence},
		Row:  Into(&changed),
	})
	return timeOf(changed), err
}

func (s *store) Changes(ctx context.Context, fleet string, after int64, limit int) ([]policystore.Head, error) {
	if !storable(fleet) {
		return nil, nil
	}
	// The OR also keeps the planner on the index of sequences, off a fleet's every route.
	return s.heads(ctx, `WHERE h.sequence > $1 AND ($2 = '' OR h.fleet = $2) ORDER BY h.sequence LIMIT $3`, after, fleet, limit)
}

func (s *store) heads(ctx context.Context, where string, args ...any) (heads []policystore.Head, err error) {
	err = s.driver.Query(ctx, Statement{SQL: selectHeads + where, Args: args, Row: func(row Scanner) error {
		heads = append(heads, policystore.Head{})
		return scanHead(row, &heads[len(heads)-1])
	}})
	if err != nil {
		return nil, err
	}
	return heads, nil
}

func scanHead(row Scanner, h *policystore.Head, more ...any) error {
	var changed int64
	into := []any{&h.Fleet, &h.Route, &h.Revision, &h.Deleted, &h.Sequence, &changed, &h.Digest, &h.Summary}
	err := row.Scan(append(into, more...)...)
	h.Time = time.UnixMicro(changed)
	return err
}
