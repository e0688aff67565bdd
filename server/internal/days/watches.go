package days

import (
	"maps"
	"sync"

	"github.com/restockd/restock/policystore"
)

// watches is the set of open watches. Nothing here waits for one of them.
type watches struct {
	mu sync.Mutex
	// byRoute has those of a whole fleet under an empty route id.
	byRoute map[policystore.Key]map[*watch]bool
	// A watch reads the journal itself, and so can show changes that the follower has not
	// reached. Those after followed are kept in ahead, in case a restore loses them.
	followed int64
	ahead    commits
}

// commits has one change of each commit, by its time. A commit is kept or lost as a whole.
type commits map[int64]policystore.Mark

func (all *watches) show(mark policystore.Mark) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.ahead == nil {
		all.ahead = make(commits)
	}
	if mark.Sequence > all.followed {
		all.ahead[mark.Time.UnixMicro()] = mark
	}
}

func (all *watches) shownAhead() commits {
	all.mu.Lock()
	defer all.mu.Unlock()
	return maps.Clone(all.ahead)
}

// vouch notes the follower's place, and drops the changes that it has checked.
func (all *watches) vouch(cursor policystore.Mark, checked commits) {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.followed = cursor.Sequence
	for at := range checked {
		delete(all.ahead, at)
	}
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
