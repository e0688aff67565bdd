package sqlstore

import (
	"context"
	"fmt"

	"github.com/restockd/restock/policystore"
)

const upsertDayRevision = `INSERT INTO restock_day_revisions AS d (fleet, route_id, revision, expires_at, summary, route, policy)
	VALUES ($1, $2, $3, $4, $5, $6, $7)
	ON CONFLICT (fleet, route_id, revision) DO UPDATE SET expires_at = excluded.expires_at
		WHERE d.expires_at < excluded.expires_at AND d.route = excluded.route`

// dayRevision is a day revision on its way through the queue.
type dayRevision struct {
	key    policystore.Key
	record policystore.Record
	head   policystore.Head
	stored *policystore.Record
}

func (s *store) WriteDayRevision(ctx context.Context, key policystore.Key, record policystore.Record) (policystore.Head, *policystore.Record, error) {
	if !policystore.IsDayRevision(record.Revision) {
		return policystore.Head{}, nil, fmt.Errorf("%d is not the number of a day revision", record.Revision)
	}
	if err := checkKey(key); err != nil {
		return policystore.Head{}, nil, err
	}
	d := &dayRevision{key: key, record: record}
	if err := s.dayRevisions.do(ctx, d, contentBytes(&record.Content)); err != nil {
		return policystore.Head{}, nil, err
	}
	return d.head, d.stored, nil
}

func (s *store) applyDayRevisions(ctx context.Context, tx Tx, group []*dayRevision) error {
	var statements []Statement
	for _, d := range group {
		r := d.record
		statements = append(statements,
			Statement{SQL: upsertDayRevision, Args: []any{
				d.key.Fleet, d.key.Route, int64(r.Revision), r.Expires.UnixMicro(), blob(r.Summary), blob(r.Route), blob(r.Policy),
			}},
			selectRecord(d.key, r.Revision, &d.head, &d.stored))
	}
	_, err := s.lock(ctx, tx, statements...)
	return err
}
