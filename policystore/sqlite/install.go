package sqlite

import (
	"context"
	"errors"
	"fmt"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/restockd/restock/policystore/internal/sqlstore"
)

const installed = `EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'restock_state')`

// install readies the file, but leaves another program's database untouched.
func (d *driver) install(ctx context.Context, scripts []string) error {
	var usable bool
	check := `SELECT ` + installed + ` OR NOT EXISTS (SELECT 1 FROM sqlite_schema)`
	if err := d.Query(ctx, sqlstore.Statement{SQL: check, Row: sqlstore.Into(&usable)}); err != nil {
		return err
	}
	if !usable {
		return errors.New("it is another program's database")
	}
	if err := d.useWAL(ctx); err != nil {
		return err
	}
	// A transaction is a lock already.
	return sqlstore.Migrate(ctx, d, scripts, `SELECT 1`, `SELECT `+installed)
}

// useWAL retries by itself: when two processes switch a new file at once, SQLite
// fails one of them without waiting.
func (d *driver) useWAL(ctx context.Context) error {
	for deadline := time.Now().Add(busyTimeout); ; time.Sleep(10 * time.Millisecond) {
		var mode string
		err := d.writer.Run(ctx, sqlstore.Statement{SQL: `PRAGMA journal_mode = WAL`, Row: sqlstore.Into(&mode)})
		if cause, ok := errors.AsType[*sqlite.Error](err); ok && cause.Code()&0xff == sqlite3.SQLITE_BUSY && time.Now().Before(deadline) {
			continue
		}
		if err == nil && mode != "wal" {
			return fmt.Errorf("its file system cannot hold a write-ahead log: the journal mode stayed %q", mode)
		}
		return err
	}
}
