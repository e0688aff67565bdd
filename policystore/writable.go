package policystore

import (
	"context"
	"errors"
	"time"

	"github.com/restockd/restock/internal/fault"
)

const probeInterval = 5 * time.Second

// WriteErr returns nil while the store takes writes, and otherwise an error that names
// the cause and is safe to show. Policies answer either way. It does not block.
func (c *Cache) WriteErr() error {
	if err := c.unwritable.Load(); err != nil {
		return *err
	}
	return nil
}

// probe finds out that the store cannot be written before a put has to.
func (c *Cache) probe() {
	for {
		if err := c.database.Probe(c.life); c.life.Err() == nil {
			c.noteWrite(err)
		}
		if !pause(c.life, probeInterval) {
			return
		}
	}
}

// noteWrite takes the result of a write, and logs when writes begin or cease to fail.
func (c *Cache) noteWrite(err error) {
	if err == nil {
		if c.unwritable.Swap(nil) != nil {
			c.log.Info("the store can be written again", "store", c.store.String())
		}
		return
	}
	public := cannotWrite(err)
	if before := c.unwritable.Swap(&public); before == nil || (*before).Error() != public.Error() {
		c.log.Error("the store cannot be written; drivers are still answered", "store", c.store.String(), "error", err)
	}
}

// failedWrite is failed for a write.
func (c *Cache) failedWrite(ctx context.Context, cause error) error {
	if ctx.Err() == nil && c.life.Err() == nil {
		c.noteWrite(cause)
	}
	return c.failed(ctx, cannotWrite(cause), cause)
}

func cannotWrite(cause error) error {
	if known, ok := errors.AsType[*UnwritableError](cause); ok {
		return fault.StoreUnavailable.Errorf("the store cannot be written to: %s", known.Cause)
	}
	return errCannotWrite
}
