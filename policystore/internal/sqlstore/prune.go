package sqlstore

import (
	"context"
	"time"
)

// pruneBatch keeps each transaction short, so that puts get their turn.
const pruneBatch = 200

func (s *store) Prune(ctx context.Context, before time.Time) error {
	for {
		var deletes []Statement
		err := s.driver.Query(ctx, Statement{
			SQL:  `SELECT fleet, route_id, revision FROM restock_retirements WHERE retired_at < $1 ORDER BY retired_at LIMIT $2`,
			Args: []any{before.UnixMicro(), pruneBatch},
			Row: func(row Scanner) error {
				var fleet, route string
				var revision int64
				err := row.Scan(&fleet, &route, &revision)
				const where = ` WHERE fleet = $1 AND route_id = $2 AND revision = $3`
				args := []any{fleet, route, revision}
				deletes = append(deletes,
					Statement{SQL: `DELETE FROM restock_revisions` + where, Args: args},
					Statement{SQL: `DELETE FROM restock_retirements` + where, Args: args})
				return err
			},
		})
		if err != nil || len(deletes) == 0 {
			return err
		}
		if err := s.remove(ctx, deletes); err != nil {
			return err
		}
	}
}

func (s *store) remove(ctx context.Context, deletes []Statement) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	return s.driver.Transact(ctx, func(tx Tx) error {
		_, err := s.lock(ctx, tx, deletes...)
		return err
	})
}
