package postgres

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// A notification carries nothing: the changes themselves are read from the tables.
	channel = "restock_changes"
	// After this much quiet, the connection must prove that it is alive.
	quietPeriod    = 30 * time.Second
	reconnectPause = 500 * time.Millisecond
)

func (d *driver) Listen(ctx context.Context, changed func()) {
	for ctx.Err() == nil {
		d.listenOnce(ctx, changed)
		select {
		case <-time.After(reconnectPause):
		case <-ctx.Done():
		}
	}
}

// listenOnce returns when its connection fails. It reports no error, since the
// polling that covers for it meets the same one.
func (d *driver) listenOnce(ctx context.Context, changed func()) {
	conn, err := pgx.ConnectConfig(ctx, d.pool.Config().ConnConfig)
	if err != nil {
		return
	}
	defer conn.Close(ctx)
	for {
		// Listening again is harmless, and serves as the ping.
		attempt, cancel := context.WithTimeout(ctx, queryTimeout)
		_, err := conn.Exec(attempt, `LISTEN `+channel)
		cancel()
		if err != nil {
			return
		}
		// The first round covers whatever was announced while nobody listened.
		for err == nil {
			changed()
			quiet, cancel := context.WithTimeout(ctx, quietPeriod)
			_, err = conn.WaitForNotification(quiet)
			cancel()
		}
		if !pgconn.Timeout(err) {
			return
		}
	}
}
