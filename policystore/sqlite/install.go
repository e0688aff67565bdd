package sqlite

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v7"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/restockd/restock/policystore/internal/sqlstore"
)

const installed = `EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'restock_state')`

// install readies the file and returns its format. It leaves another program's database untouched.
func (d *driver) install(ctx context.Context) (format int, err error) {
	var usable bool
	check := `SELECT ` + installed + ` OR NOT EXISTS (SELECT 1 FROM sqlite_schema)`
	if err := d.Query(ctx, sqlstore.Statement{SQL: check, Row: sqlstore.Into(&usable)}); err != nil {
		return 0, err
	}
	if !usable {
		return 0, errors.New("it is another program's database")
	}
	if err := d.useWAL(ctx); err != nil {
		return 0, err
	}
	return sqlstore.Migrate(ctx, d, d.db, migrations, `SELECT `+installed)
}

// useWAL retries by itself: when two processes switch a new file at once, SQLite
// fails one of them without waiting.
func (d *driver) useWAL(ctx context.Context) error {
	if d.immutable {
		return nil
	}
	mode, err := backoff.Retry(ctx, func() (mode string, err error) {
		err = d.writer.Run(ctx, sqlstore.Statement{SQL: `PRAGMA journal_mode = WAL`, Row: sqlstore.Into(&mode)})
		if err != nil && resultCode(err) != sqlite3.SQLITE_BUSY {
			err = backoff.Permanent(err)
		}
		return mode, err
	}, backoff.WithBackOff(backoff.NewConstantBackOff(10*time.Millisecond)), backoff.WithMaxElapsedTime(busyTimeout))
	switch {
	case resultCode(err) == sqlite3.SQLITE_READONLY:
		return nil // A backup has no log, and can be served from a read-only disk as it is.
	case err != nil:
		return backoff.AsRetryError(err).LastErr
	case mode != "wal":
		return fmt.Errorf("its file system cannot hold a write-ahead log: the journal mode stayed %q", mode)
	}
	return nil
}
