package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sqlstore"
)

const (
	// busyTimeout is how long to wait for another process's write.
	busyTimeout = 5 * time.Second
	// One writer serves all three queues.
	maxReaders = sqlstore.Connections - 3
)

// driver has one connection that writes, and a pool that reads beside it.
type driver struct {
	path      string
	immutable bool
	db        *sql.DB
	readers   *statements

	writing sync.Mutex
	conn    *sql.Conn
	writer  *statements
}

func connect(ctx context.Context, path string, immutable bool) (*driver, error) {
	db, err := sql.Open("sqlite", uri(path, immutable))
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1 + maxReaders)
	db.SetMaxIdleConns(maxReaders)
	conn, err := db.Conn(ctx)
	if err != nil {
		_ = db.Close()
		return nil, err
	}
	return &driver{path: path, immutable: immutable, db: db, readers: newStatements(db), conn: conn, writer: newStatements(conn)}, nil
}

func uri(path string, immutable bool) string {
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // A Windows drive.
	}
	options := url.Values{"_error_rc": {"1"}, "_txlock": {"immediate"}, "_pragma": {
		fmt.Sprintf("busy_timeout(%d)", busyTimeout.Milliseconds()),
		"synchronous(FULL)", // With less, a commit is lost if the power fails.
		"fullfsync(ON)",     // On macOS a plain fsync stops at the disk's cache.
		"cache_size(-1024)", // KiB a connection; the system caches the file too.
		"secure_delete(ON)", // What is erased must not stay behind on free pages.
		"journal_size_limit(16777216)",
	}}
	if immutable {
		options.Set("immutable", "1")
	}
	return (&url.URL{Scheme: "file", Path: path, RawQuery: options.Encode()}).String()
}

func (d *driver) Query(ctx context.Context, statement sqlstore.Statement) error {
	return d.readers.Run(ctx, statement)
}

func (d *driver) Transact(ctx context.Context, work func(sqlstore.Tx) error) error {
	d.writing.Lock()
	defer d.writing.Unlock()
	if err := d.writer.Run(ctx, sqlstore.Statement{SQL: `BEGIN IMMEDIATE`}); err != nil {
		return err
	}
	err := work(d.writer)
	ctx = context.WithoutCancel(ctx)
	if err == nil {
		err = d.writer.Run(ctx, sqlstore.Statement{SQL: `COMMIT`})
	}
	if err != nil {
		// After some errors SQLite has rolled back already, and this fails harmlessly.
		_ = d.writer.Run(ctx, sqlstore.Statement{SQL: `ROLLBACK`})
	}
	return err
}

// Scrub empties the log, which holds earlier versions of pages.
func (d *driver) Scrub(ctx context.Context) error {
	d.writing.Lock()
	defer d.writing.Unlock()
	var busy, pages, moved int
	err := d.writer.Run(ctx, sqlstore.Statement{SQL: `PRAGMA wal_checkpoint(TRUNCATE)`, Row: sqlstore.Into(&busy, &pages, &moved)})
	if err == nil && busy != 0 {
		return &policystore.UnwritableError{
			Cause: "a long read, such as a backup, keeps erased data in the database's log", Err: errors.New("the checkpoint timed out"),
		}
	}
	return err
}

// Listen has nothing to listen to: other processes' writes are found by polling.
func (d *driver) Listen(context.Context, func()) {}

// RowsAtOnce is 1: statements cost little here, and binding many arguments costs much.
func (d *driver) RowsAtOnce() int { return 1 }

func (d *driver) Announce() []sqlstore.Statement { return nil }

func (d *driver) String() string { return d.path }

// Close folds the log into the file, if no other process has it open.
func (d *driver) Close() error {
	d.writing.Lock()
	defer d.writing.Unlock()
	d.writer.close()
	d.readers.close()
	err := d.conn.Close()
	if errors.Is(err, sql.ErrConnDone) {
		return nil
	}
	return errors.Join(err, d.db.Close())
}
