package postgres

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/restockd/restock/policystore/internal/sqlstore"
)

// queryTimeout turns a silent database into an error.
const queryTimeout = 5 * time.Second

// Whatever the database's defaults: a statement must see what was committed while it
// waited for the lock, a frozen server must not keep the lock, and a commit must be
// on disk before it is acknowledged.
var writeOptions = pgx.TxOptions{
	BeginQuery: `BEGIN ISOLATION LEVEL READ COMMITTED;
		SET LOCAL idle_in_transaction_session_timeout = '4s';
		SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`,
}

type driver struct {
	name string
	pool *pgxpool.Pool
	// pooled is set once a connection has turned out to go through a pooler.
	pooled atomic.Bool
}

func (d *driver) Query(ctx context.Context, statement sqlstore.Statement) error {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	return d.withConn(ctx, func(conn *pgx.Conn) (begun bool, err error) {
		rows, _ := conn.Query(ctx, statement.SQL, statement.Args...) // The rows hold any error.
		return scan(rows, statement)
	})
}

func (d *driver) Transact(ctx context.Context, work func(sqlstore.Tx) error) error {
	return d.withConn(ctx, func(conn *pgx.Conn) (begun bool, err error) {
		err = pgx.BeginTxFunc(ctx, conn, writeOptions, func(tx pgx.Tx) error {
			begun = true
			return work(pipeline{tx})
		})
		return begun, err
	})
}

// withConn replaces the pool's connections when one turns out dead or silent, as
// all are after a restart or a failover, and repeats work that had not begun.
func (d *driver) withConn(ctx context.Context, work func(*pgx.Conn) (begun bool, err error)) error {
	for retried := false; ; retried = true {
		conn, err := d.pool.Acquire(ctx)
		if errors.Is(err, errPooled) {
			conn, err = d.pool.Acquire(ctx)
		}
		if err != nil {
			return err
		}
		begun, err := work(conn.Conn())
		dead := err != nil && conn.Conn().IsClosed() && !errors.Is(ctx.Err(), context.Canceled)
		conn.Release()
		if dead {
			d.pool.Reset()
		}
		if !dead || begun || retried || ctx.Err() != nil {
			return err
		}
	}
}

func (d *driver) RowsAtOnce() int { return 64 }

// Announce is sent with a commit, and only if that succeeds.
func (d *driver) Announce() []sqlstore.Statement {
	return []sqlstore.Statement{{SQL: `NOTIFY ` + channel}}
}

// Scrub leaves deleted rows to PostgreSQL's own vacuum.
func (d *driver) Scrub(context.Context) error { return nil }

func (d *driver) String() string { return d.name }

// Close does not wait long: pgx gives a silent database 15 seconds to say goodbye.
func (d *driver) Close() error {
	closed := make(chan struct{})
	go func() {
		d.pool.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(time.Second):
	}
	return nil
}

// pipeline is a transaction that sends statements together.
type pipeline struct{ tx pgx.Tx }

func (p pipeline) Run(ctx context.Context, statements ...sqlstore.Statement) error {
	if len(statements) == 0 {
		return nil
	}
	var batch pgx.Batch
	for _, statement := range statements {
		queued := batch.Queue(statement.SQL, statement.Args...)
		if statement.Row != nil {
			queued.Query(func(rows pgx.Rows) error {
				_, err := scan(rows, statement)
				return err
			})
		}
	}
	return p.tx.SendBatch(ctx, &batch).Close()
}

func scan(rows pgx.Rows, statement sqlstore.Statement) (begun bool, err error) {
	defer rows.Close()
	for rows.Next() {
		begun = true
		if err := statement.Row(rows); err != nil {
			return true, err
		}
	}
	return begun, rows.Err()
}
