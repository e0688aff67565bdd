package sqlstore

import (
	"context"
	"fmt"
	"time"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/caseless"
)

const (
	// An update, because SQLite has no SELECT FOR UPDATE.
	lockState      = `UPDATE restock_state SET sequence = sequence RETURNING format, sequence`
	updateSequence = `UPDATE restock_state SET sequence = $1`

	insertCommit = `INSERT INTO restock_commits (sequence, changed_at) VALUES ($1, $2)`
	trimCommits  = `DELETE FROM restock_commits WHERE sequence < $1`
	// changesRemembered is how far a replica may fall behind and keep its cache.
	changesRemembered = 100_000

	insertRevision   = `INSERT INTO restock_revisions (fleet, route_id, revision, summary, route, policy) VALUES ($1, $2, $3, $4, $5, $6)`
	insertRetirement = `INSERT INTO restock_retirements (fleet, route_id, revision, retired_at) VALUES ($1, $2, $3, $4)`
	upsertHead       = `INSERT INTO restock_routes (fleet, route_id, revision, deleted, sequence, changed_at, digest, summary, folded_id, folded_name)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
		ON CONFLICT (fleet, route_id) DO UPDATE SET
			revision = excluded.revision, deleted = excluded.deleted, sequence = excluded.sequence,
			changed_at = excluded.changed_at, digest = excluded.digest, summary = excluded.summary,
			folded_id = excluded.folded_id, folded_name = excluded.folded_name`
)

// put is a Write on its way through the queue.
type put struct {
	policystore.Write
	head    policystore.Head
	outcome policystore.Outcome
}

func (s *store) Write(ctx context.Context, write policystore.Write) (policystore.Head, policystore.Outcome, error) {
	if err := checkKey(write.Key); err != nil {
		if write.Content == nil {
			return policystore.Head{}, policystore.Missing, nil
		}
		return policystore.Head{}, 0, err
	}
	p := &put{Write: write}
	if err := s.puts.do(ctx, p, contentBytes(write.Content)); err != nil {
		return policystore.Head{}, 0, err
	}
	s.hint()
	return p.head, p.outcome, nil
}

func checkKey(key policystore.Key) error {
	if key.Fleet == "" || key.Route == "" || !storable(key.Fleet, key.Route) {
		return fmt.Errorf("a fleet and a route id must each be 1 to %d bytes of UTF-8 without NUL", maxTextBytes)
	}
	return nil
}

func contentBytes(c *policystore.Content) int {
	if c == nil {
		return 0
	}
	return len(c.Route) + len(c.Summary) + len(c.Policy)
}

// applyPuts does a group of writes in order, in two round trips however many they are.
func (s *store) applyPuts(ctx context.Context, tx Tx, group []*put) error {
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
	writes = append(writes, s.driver.Announce()...)
	return tx.Run(ctx, append(writes,
		Statement{SQL: updateSequence, Args: []any{sequence}},
		Statement{SQL: insertCommit, Args: []any{sequence, now.UnixMicro()}},
		Statement{SQL: trimCommits, Args: []any{sequence - changesRemembered}})...)
}

func (s *store) Probe(ctx context.Context) error {
	return s.transact(ctx, baseTimeout, func(ctx context.Context, tx Tx) error {
		// There and back, since SQLite does not write a row that stays the same.
		_, err := s.lock(ctx, tx,
			Statement{SQL: `UPDATE restock_state SET sequence = sequence + 1`},
			Statement{SQL: `UPDATE restock_state SET sequence = sequence - 1`})
		return err
	})
}

// lock keeps other writers out and then runs some statements. It checks the format
// each time, since a newer release may have migrated the database under this one.
func (s *store) lock(ctx context.Context, tx Tx, then ...Statement) (sequence int64, err error) {
	var format int
	if err := tx.Run(ctx, append([]Statement{{SQL: lockState, Row: Into(&format, &sequence)}}, then...)...); err != nil {
		return 0, err
	}
	return sequence, s.checkFormat(format)
}

func (s *store) checkFormat(found int) error {
	if err := checkFormat(found, s.format); err != nil {
		return &policystore.UnwritableError{Cause: "this server is older than its database", Err: err}
	}
	return nil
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
