// Package postgres is the store that any number of servers can share.
//
// Its tables are named restock_*, in the first schema of the search path. Changes
// reach other servers by LISTEN, and by polling where that is lost. Behind a
// connection pooler, which the store detects, they go by polling alone.
package postgres

import (
	"context"
	"embed"
	"fmt"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sqlstore"
)

//go:embed migrations
var migrations embed.FS

// Not to_regclass, whose cache can miss a table that another server has just made.
const installed = `SELECT EXISTS (SELECT 1 FROM pg_tables WHERE tablename = 'restock_state' AND schemaname = ANY (current_schemas(false)))`

// Open connects to the database at a postgres:// URL, and creates or migrates its
// tables as needed. Several servers may do so at once. The URL takes libpq's and
// pgxpool's parameters, and the PG* variables fill in what it leaves out. No error
// holds the password. The store is a [policystore.Database].
func Open(ctx context.Context, url string) (policystore.Store, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, fmt.Errorf("open the store: %w", err)
	}
	d := &driver{name: describe(config.ConnConfig)}
	d.allowForPooler(config)
	if d.pool, err = pgxpool.NewWithConfig(context.WithoutCancel(ctx), config); err != nil {
		return nil, fmt.Errorf("open the store %s: %w", d, err)
	}
	format, err := d.install(ctx)
	if err != nil {
		d.pool.Close()
		return nil, fmt.Errorf("open the store %s: %w", d, err)
	}
	return sqlstore.New(d, format), nil
}

func (d *driver) install(ctx context.Context) (format int, err error) {
	if err := d.checkEncoding(ctx); err != nil {
		return 0, err
	}
	db := stdlib.OpenDBFromPool(d.pool)
	defer db.Close()
	return sqlstore.Migrate(ctx, d, db, migrations, installed)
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
