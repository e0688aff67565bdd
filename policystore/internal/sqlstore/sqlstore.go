// Package sqlstore is the Database on any SQL database. The packages sqlite and
// postgres add only a driver and a schema, so the two cannot drift apart.
//
// Every write transaction first locks the one row of restock_state and numbers its
// changes from there. Sequence order is therefore commit order, and no two writers
// can read the same head. Writes that wait share the next transaction. The journal
// does the same with restock_journal, so that puts and events do not wait for each other.
package sqlstore

import (
	"context"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/restockd/restock/policystore"
)

// Statement is SQL with $1, $2 and so on for its arguments.
type Statement struct {
	SQL  string
	Args []any
	// Row, if set, is called for each row of the result.
	Row func(Scanner) error
}

// Scanner is one row.
type Scanner interface {
	Scan(into ...any) error
}

// Tx is an open write transaction.
type Tx interface {
	// Run runs statements in order, in one round trip where that matters.
	Run(ctx context.Context, statements ...Statement) error
}

// Driver is a database.
type Driver interface {
	// Query runs a statement outside any transaction.
	Query(ctx context.Context, statement Statement) error
	// Transact commits durably if work succeeds, and rolls back otherwise.
	Transact(ctx context.Context, work func(Tx) error) error
	// Listen calls changed when another process may have written, until the context
	// ends. A driver that cannot tell returns at once.
	Listen(ctx context.Context, changed func())
	// RowsAtOnce is the most rows that are worth putting into one statement.
	RowsAtOnce() int
	// Announce returns the statements that let listeners know of a transaction.
	Announce() []Statement
	// Explain says why a write failed, in words fit for any caller, or else nothing.
	Explain(err error) string
	// Scrub removes the traces of deleted rows from the database's files, as far as it can.
	Scrub(ctx context.Context) error
	String() string
	Close() error
}

type store struct {
	driver Driver
	format int

	puts         *queue[*put]
	dayRevisions *queue[*dayRevision]
	recordings   *queue[*recording]
	// journalReads has a token for each read of the journal that is under way.
	journalReads chan struct{}

	changed    chan struct{}
	life       context.Context
	stop       context.CancelFunc
	background sync.WaitGroup
}

// New returns the store on a database whose schema is of the given format.
func New(driver Driver, format int) policystore.Database {
	s := &store{driver: driver, format: format, journalReads: make(chan struct{}, maxJournalReads), changed: make(chan struct{}, 1)}
	s.life, s.stop = context.WithCancel(context.Background())
	s.puts = startQueue(s, policyNaps, s.applyPuts)
	s.dayRevisions = startQueue(s, policyNaps, s.applyDayRevisions)
	s.recordings = startQueue(s, eventNaps, s.applyRecordings)
	s.background.Go(func() { driver.Listen(s.life, s.hint) })
	return s
}

// transact bounds a transaction's time, and explains its failure.
func (s *store) transact(ctx context.Context, timeout time.Duration, work func(context.Context, Tx) error) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := s.driver.Transact(ctx, func(tx Tx) error { return work(ctx, tx) })
	return explained(s.driver, err)
}

func explained(driver Driver, err error) error {
	if cause := driver.Explain(err); err != nil && cause != "" {
		return &policystore.UnwritableError{Cause: cause, Err: err}
	}
	return err
}

func (s *store) Changed() <-chan struct{} { return s.changed }

func (s *store) hint() {
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *store) String() string { return s.driver.String() }

func (s *store) Close() error {
	s.stop()
	s.background.Wait()
	return s.driver.Close()
}

// Connections is how many a driver should have: one for each queue of writes, those that
// the journal may read on, and four that are then always left for policies.
const Connections = 3 + maxJournalReads + 4

// maxTextBytes keeps a key within what PostgreSQL can index.
const maxTextBytes = 1024

// storable reports whether both databases take these texts. Other text matches
// nothing; sent on, it would look like an outage and fail a whole group of writes.
func storable(texts ...string) bool {
	for _, text := range texts {
		if len(text) > maxTextBytes || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
			return false
		}
	}
	return true
}

// Into returns a Statement.Row that scans into the given pointers.
func Into(pointers ...any) func(Scanner) error {
	return func(row Scanner) error { return row.Scan(pointers...) }
}
