// Package sqlstore is the Store on any SQL database. The packages sqlite and
// postgres add only a driver and a schema, so the two cannot drift apart.
//
// Every write transaction first locks the one row of restock_state and numbers its
// changes from there. Sequence order is therefore commit order, and no two writers
// can read the same head. Writes that wait share the next transaction.
package sqlstore

import (
	"context"
	"strings"
	"sync"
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
	String() string
	Close() error
}

type store struct {
	driver Driver
	format int

	writes     chan *request
	changed    chan struct{}
	life       context.Context
	stop       context.CancelFunc
	background sync.WaitGroup
}

// New returns the store on a database whose schema is of the given format.
func New(driver Driver, format int) policystore.Store {
	s := &store{driver: driver, format: format, writes: make(chan *request), changed: make(chan struct{}, 1)}
	s.life, s.stop = context.WithCancel(context.Background())
	s.background.Go(s.commitWrites)
	s.background.Go(func() { driver.Listen(s.life, s.hint) })
	return s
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
