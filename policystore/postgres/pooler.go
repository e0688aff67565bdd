package postgres

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// errPooled drops a connection that was made before a pooler was noticed.
var errPooled = errors.New("the connection goes through a pooler")

// allowForPooler makes the driver work behind PgBouncer and its like, where each transaction
// may run in another session. There it prepares no named statements, and does not listen.
func (d *driver) allowForPooler(config *pgxpool.Config) {
	prepares := func(c *pgx.ConnConfig) bool { return c.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement }
	config.BeforeConnect = func(_ context.Context, c *pgx.ConnConfig) error {
		if d.pooled.Load() && prepares(c) {
			c.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
		}
		return nil
	}
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		ctx, cancel := context.WithTimeout(ctx, queryTimeout)
		defer cancel()
		// A pooler greets each client with a process id of its own making.
		var session uint32
		if err := conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeExec).Scan(&session); err != nil {
			return err
		}
		if session == conn.PgConn().PID() {
			return nil
		}
		if d.pooled.Store(true); prepares(conn.Config()) {
			return errPooled
		}
		return nil
	}
}
