package policystore

import "sync"

// watchers is the set of open watches. Nothing here waits for one of them.
type watchers struct {
	mu   sync.Mutex
	open map[*watcher]struct{}
}

func (s *watchers) add(w *watcher) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.open == nil {
		s.open = make(map[*watcher]struct{})
	}
	s.open[w] = struct{}{}
}

func (s *watchers) remove(w *watcher) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.open, w)
}

// wake tells the watchers of the changed routes' fleets to read on.
func (s *watchers) wake(changed []Head) {
	fleets := make(map[string]bool)
	for _, head := range changed {
		fleets[head.Fleet] = true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for w := range s.open {
		if fleets[w.fleet] {
			select {
			case w.woken <- struct{}{}:
			default:
			}
		}
	}
}

func (s *watchers) endAll(cause error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for w := range s.open {
		w.end(cause)
	}
}
