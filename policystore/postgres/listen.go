package postgres

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v7"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// A notification carries nothing: the changes themselves are read from the tables.
	channel = "restock_changes"
	// After this much quiet, the connection must prove that it is alive.
	quietPeriod = 30 * time.Second
)

func (d *driver) Listen(ctx context.Context, changed func()) {
	pauses := backoff.NewExponentialBackOff()
	pauses.MaxInterval = 5 * time.Second
	// Behind a pooler, notifications would go to whichever client has the session next.
	for ctx.Err() == nil && !d.pooled.Load() {
		d.listenOnce(ctx, func() {
			pauses.Reset()
			changed()
		})
		select {
		case <-time.After(pauses.NextBackOff()):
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
