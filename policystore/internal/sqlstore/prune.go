package sqlstore

import (
	"context"
	"time"
)

const (
	// pruneBatch keeps each transaction short, so that other writes get their turn.
	pruneBatch    = 200
	removeTimeout = time.Minute

	whereRevision = ` WHERE fleet = $1 AND route_id = $2 AND revision = $3`
)

func (s *store) Prune(ctx context.Context, before time.Time) error {
	err := s.pruneRevisions(ctx, before,
		`SELECT fleet, route_id, revision FROM restock_retirements WHERE retired_at < $1 ORDER BY retired_at LIMIT $2`,
		func(key ...any) []Statement {
			return []Statement{
				{SQL: `DELETE FROM restock_revisions` + whereRevision, Args: key},
				{SQL: `DELETE FROM restock_retirements` + whereRevision, Args: key},
			}
		})
	if err != nil {
		return err
	}
	now := time.Now()
	return s.pruneRevisions(ctx, now,
		`SELECT fleet, route_id, revision FROM restock_day_revisions WHERE expires_at < $1 ORDER BY expires_at LIMIT $2`,
		func(key ...any) []Statement {
			// It may have been prolonged since it was selected.
			return []Statement{{SQL: `DELETE FROM restock_day_revisions` + whereRevision + ` AND expires_at < $4`, Args: append(key, now.UnixMicro())}}
		})
}

// pruneRevisions removes the revisions that a query selects, until it selects none.
func (s *store) pruneRevisions(ctx context.Context, before time.Time, query string, remove func(key ...any) []Statement) error {
	for {
		var deletes []Statement
		err := s.driver.Query(ctx, Statement{
			SQL:  query,
			Args: []any{before.UnixMicro(), pruneBatch},
			Row: func(row Scanner) error {
				var fleet, route string
				var revision int64
				err := row.Scan(&fleet, &route, &revision)
				deletes = append(deletes, remove(fleet, route, revision)...)
				return err
			},
		})
		if err != nil || len(deletes) == 0 {
			return err
		}
		err = s.transact(ctx, removeTimeout, func(ctx context.Context, tx Tx) error {
			_, err := s.lock(ctx, tx, deletes...)
			return err
		})
		if err != nil {
			return err
		}
	}
}

func (s *store) PruneDays(ctx context.Context, before string) error {
	for pruned := false; ; pruned = true {
		var deletes []Statement
		err := s.readJournal(ctx, Statement{
			SQL:  `SELECT id FROM restock_days WHERE date < $1 LIMIT $2`,
			Args: []any{before, erasePage},
			Row: func(row Scanner) error {
				var id int64
				err := row.Scan(&id)
				deletes = append(deletes,
					Statement{SQL: `DELETE FROM restock_events WHERE day = (SELECT id FROM restock_days WHERE id = $1 AND date < $2)`, Args: []any{id, before}},
					Statement{SQL: `DELETE FROM restock_days WHERE id = $1 AND date < $2`, Args: []any{id, before}})
				return err
			},
		})
		switch {
		case err != nil || len(deletes) == 0 && !pruned:
			return err
		case len(deletes) == 0:
			return s.driver.Scrub(ctx)
		}
		err = s.transact(ctx, removeTimeout, func(ctx context.Context, tx Tx) error {
			_, err := s.lockJournal(ctx, tx, deletes...)
			return err
		})
		if err != nil {
			return err
		}
	}
}
