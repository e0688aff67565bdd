package sqlstore

import (
	"context"
	"time"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/caseless"
)

const (
	// An update, because SQLite has no SELECT FOR UPDATE.
	lockState      = `UPDATE restock_state SET sequence = sequence RETURNING format, sequence`
	updateSequence = `UPDATE restock_state SET sequence = $1`

	insertRevision   = `INSERT INTO restock_revisions (fleet, route_id, revision, summary, route, policy) VALUES ($1, $2, $3, $4, $5, $6)`
	insertRetirement = `INSERT INTO restock_retirements (fleet, route_id, revision, retired_at) VALUES ($1, $2, $3, $4)`
	upsertHead       = `INSERT INTO restock_routes (fleet, route_id, revision, deleted, sequence, changed_at, digest, summary, folded_id, folded_name)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
		ON CONFLICT (fleet, route_id) DO UPDATE SET
			revision = excluded.revision, deleted = excluded.deleted, sequence = excluded.sequence,
			changed_at = excluded.changed_at, digest = excluded.digest, summary = excluded.summary,
			folded_id = excluded.folded_id, folded_name = excluded.folded_name`
)

// apply does a group of writes in order, in two round trips however many they are.
func (s *store) apply(ctx context.Context, tx Tx, group []*request) error {
	heads := make(map[policystore.Key]*policystore.Head, len(group))
	var reads []Statement
	for _, r := range group {
		if heads[r.Key] == nil {
			heads[r.Key] = new(policystore.Head)
			reads = append(reads, selectHead(r.Key, heads[r.Key]))
		}
	}
	sequence, err := s.lock(ctx, tx, reads...)
	if err != nil {
		return err
	}
	now := time.UnixMicro(time.Now().UnixMicro())
	var writes []Statement
	for _, r := range group {
		head := heads[r.Key]
		if r.outcome = r.Outcome(*head); r.outcome == policystore.Applied {
			sequence++
			head.Sequence, head.Time = sequence, now
			writes = append(writes, change(head, r.Write)...)
		}
		r.head = *head
	}
	if len(writes) == 0 {
		return nil
	}
	return tx.Run(ctx, append(writes, Statement{SQL: updateSequence, Args: []any{sequence}})...)
}

// lock keeps other writers out and then runs some statements. It checks the format
// each time, since a newer release may have migrated the database under this one.
func (s *store) lock(ctx context.Context, tx Tx, then ...Statement) (sequence int64, err error) {
	var format int
	if err := tx.Run(ctx, append([]Statement{{SQL: lockState, Row: Into(&format, &sequence)}}, then...)...); err != nil {
		return 0, err
	}
	return sequence, CheckFormat(format, s.format)
}

// change moves a head on, and returns the statements that do so in the database.
func change(h *policystore.Head, write policystore.Write) (statements []Statement) {
	add := func(sql string, args ...any) {
		statements = append(statements, Statement{SQL: sql, Args: append([]any{h.Fleet, h.Route, int64(h.Revision)}, args...)})
	}
	h.Key = write.Key
	if h.Latest() != 0 {
		add(insertRetirement, h.Time.UnixMicro())
	}
	if h.Deleted = write.Content == nil; !h.Deleted {
		h.Revision++
		h.Digest, h.Summary = write.Digest, write.Content.Summary
		add(insertRevision, blob(h.Summary), blob(write.Content.Route), blob(write.Content.Policy))
	}
	add(upsertHead, h.Deleted, h.Sequence, h.Time.UnixMicro(), blob(h.Digest), blob(h.Summary), caseless.Fold(h.Route), caseless.Fold(write.Name))
	return statements
}

// blob keeps a driver from taking no bytes for NULL.
func blob(data []byte) []byte {
	if data == nil {
		return []byte{}
	}
	return data
}
