package policystore

import "time"

// prune frees the space of expired revisions. They stop answering on time
// regardless, so it need not be prompt, and it keeps clear of start-up.
func (c *Cache) prune() {
	interval := min(max(c.retention/4, 100*time.Millisecond), time.Minute)
	for pause(c.life, interval) {
		if c.Err() != nil {
			continue
		}
		if err := c.store.Prune(c.life, time.Now().Add(-c.retention)); err != nil && c.life.Err() == nil {
			c.log.Warn("expired revisions could not be removed", "store", c.store.String(), "error", err)
		}
	}
}
