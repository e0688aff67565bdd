// Package postgres is the store that any number of servers can share.
//
// Its tables are named restock_*, in the first schema of the search path. Changes
// reach other servers by LISTEN, and by polling where that is lost or, as behind
// some connection poolers, does not work.
package postgres

import (
	"context"
	"embed"
	"fmt"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sqlstore"
)

//go:embed migrations
var migrations embed.FS

const (
	// The number is "restock" in ASCII.
	lockMigrations = `SELECT pg_advisory_xact_lock(x'726573746f636b'::bigint)`
	// Not to_regclass, whose cache can miss a table made while the lock was awaited.
	installed = `SELECT EXISTS (SELECT 1 FROM pg_tables WHERE tablename = 'restock_state' AND schemaname = ANY (current_schemas(false)))`
)

// Open connects to the database at a postgres:// URL, and creates or migrates its
// tables as needed. Several servers may do so at once. The URL takes libpq's and
// pgxpool's parameters, and the PG* variables fill in what it leaves out. No error
// holds the password.
func Open(ctx context.Context, url string) (policystore.Store, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, fmt.Errorf("open the store: %w", err)
	}
	d := &driver{name: describe(config.ConnConfig)}
	if d.pool, err = pgxpool.NewWithConfig(context.WithoutCancel(ctx), config); err != nil {
		return nil, fmt.Errorf("open the store %s: %w", d, err)
	}
	scripts := sqlstore.Migrations(migrations)
	if err = d.checkEncoding(ctx); err == nil {
		err = sqlstore.Migrate(ctx, d, scripts, lockMigrations, installed)
	}
	if err != nil {
		d.pool.Close()
		return nil, fmt.Errorf("open the store %s: %w", d, err)
	}
	return sqlstore.New(d, len(scripts)), nil
}

// checkEncoding refuses a database in which one route's name could fail a group of writes.
func (d *driver) checkEncoding(ctx context.Context) error {
	var encoding string
	err := d.Query(ctx, sqlstore.Statement{SQL: `SELECT current_setting('server_encoding')`, Row: sqlstore.Into(&encoding)})
	if err == nil && encoding != "UTF8" && encoding != "SQL_ASCII" {
		return fmt.Errorf("the database's encoding is %s; create it with ENCODING 'UTF8'", encoding)
	}
	return err
}
