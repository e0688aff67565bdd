package days

import (
	"sync"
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
			s.catchUp(cursor, last)
		}
		select {
		case <-ticks:
		case <-s.life.Done():
			return
		}
	}
}

// catchUp moves the cursor on as far as it can.
func (s *Service) catchUp(cursor *policystore.Mark, last policystore.Mark) {
	for more := !cursor.Equal(last); more; {
		changes, err := s.journal.DayChanges(s.life, cursor.Sequence, changesPage)
		if err != nil {
			return
		}
		more = len(changes) == changesPage
		if len(changes) == 0 || cursor.Sequence != 0 && !changes[0].Equal(*cursor) {
			s.watches.endAll(errRestored)
			*cursor = last
			return
		}
		if cursor.Sequence != 0 {
			changes = changes[1:]
		}
		if len(changes) > 0 {
			*cursor = changes[len(changes)-1].Mark
			s.watches.tell(changes)
		}
	}
}

// watches is the set of open watches. Nothing here waits for one of them.
type watches struct {
	mu sync.Mutex
	// byRoute has those of a whole fleet under an empty route id.
	byRoute map[policystore.Key]map[*watch]bool
}

func (all *watches) add(w *watch) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.byRoute == nil {
		all.byRoute = make(map[policystore.Key]map[*watch]bool)
	}
	for _, query := range w.asked.queries() {
		if all.byRoute[query.Key] == nil {
			all.byRoute[query.Key] = make(map[*watch]bool)
		}
		all.byRoute[query.Key][w] = true
	}
}

func (all *watches) remove(w *watch) {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, query := range w.asked.queries() {
		if delete(all.byRoute[query.Key], w); len(all.byRoute[query.Key]) == 0 {
			delete(all.byRoute, query.Key)
		}
	}
}

func (all *watches) none() bool {
	all.mu.Lock()
	defer all.mu.Unlock()
	return len(all.byRoute) == 0
}

func (all *watches) tell(changes []policystore.DayChange) {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, change := range changes {
		for _, key := range []policystore.Key{change.Key, {Fleet: change.Fleet}} {
			for w := range all.byRoute[key] {
				w.note(change)
			}
		}
	}
}

// take returns what a watch has been told since it last asked.
func (all *watches) take(w *watch) (told news) {
	all.mu.Lock()
	defer all.mu.Unlock()
	told, w.news = w.news, news{}
	return told
}

func (all *watches) rescan(upTo policystore.Mark) {
	all.each(func(w *watch) {
		w.news.unknown, w.news.upTo = true, upTo
		w.wake()
	})
}

func (all *watches) endAll(cause error) { all.each(func(w *watch) { w.end(cause) }) }

func (all *watches) each(do func(*watch)) {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, set := range all.byRoute {
		for w := range set {
			do(w)
		}
	}
}
