package days

import (
	"context"
	"time"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
)

const (
	// pollInterval is also how long a day's changes are gathered into one message.
	pollInterval = 200 * time.Millisecond
	changesPage  = 2000
)

var errRestored = fault.StoreUnavailable.Errorf("the journal went back to an earlier state; watch again")

// follow reads the journal's changes once for all watches, and tells each which of its
// days to read. An outage delays changes and loses none.
func (s *Service) follow() {
	var cursor *policystore.Mark
	for ticks := time.Tick(pollInterval); ; {
		// Taken first, so that the cursor ends up past them all and vouches for them from then on.
		shown := s.watches.shownAhead()
		last, err := s.journal.LastDayChange(s.life)
		switch {
		case err != nil:
		case cursor == nil:
			// A watch that began before this first read may have missed something.
			s.watches.rescan(last)
			cursor = &last
		case s.watches.none():
			// A watch that begins from now on reads all up to here by itself.
			cursor = &last
		default:
			err = s.catchUp(cursor, last)
		}
		if err == nil && s.check(shown, last) == nil {
			s.watches.vouch(*cursor, shown)
		}
		select {
		case <-ticks:
		case <-s.life.Done():
			return
		}
	}
}

// catchUp moves the cursor on as far as it can.
func (s *Service) catchUp(cursor *policystore.Mark, last policystore.Mark) error {
	for more := !cursor.Equal(last); more; {
		changes, err := s.journal.DayChanges(s.life, cursor.Sequence, changesPage)
		if err != nil {
			return err
		}
		more = len(changes) == changesPage
		if !beginsWith(changes, *cursor) {
			s.watches.endAll(errRestored)
			*cursor = last
			return nil
		}
		if cursor.Sequence != 0 {
			changes = changes[1:]
		}
		if len(changes) > 0 {
			*cursor = changes[len(changes)-1].Mark
			s.watches.tell(changes)
		}
	}
	return nil
}

// check ends the watches if the journal has lost a change that one of them showed.
func (s *Service) check(shown commits, last policystore.Mark) error {
	for _, mark := range shown {
		if mark.Equal(last) {
			continue
		}
		held, err := s.holds(s.life, mark)
		if err != nil {
			return err
		}
		if !held {
			s.watches.endAll(errRestored)
		}
	}
	return nil
}

// holds reports whether the journal still has a change.
func (s *Service) holds(ctx context.Context, mark policystore.Mark) (bool, error) {
	changes, err := s.journal.DayChanges(ctx, mark.Sequence, 1)
	return beginsWith(changes, mark), err
}

func beginsWith(changes []policystore.DayChange, mark policystore.Mark) bool {
	return mark.Sequence == 0 || len(changes) > 0 && changes[0].Equal(mark)
}
