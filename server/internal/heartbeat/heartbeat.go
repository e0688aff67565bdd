// Package heartbeat keeps a quiet stream from being cut by a proxy that takes
// silence for death.
package heartbeat

import (
	"sync"
	"time"
)

// Start returns a send to use in place of the given one. Whenever nothing has been
// sent for the given time, it sends what beat makes of the last message, which is nil
// at first. A nil beat is not sent. Call stop before the handler returns.
func Start[T any](every time.Duration, send func(*T) error, beat func(last *T) *T) (_ func(*T) error, stop func()) {
	h := &heart[T]{every: every, send: send, beat: beat}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.timer = time.AfterFunc(every, h.pulse)
	return h.sendMessage, h.stop
}

type heart[T any] struct {
	every time.Duration
	send  func(*T) error
	beat  func(last *T) *T

	mu      sync.Mutex // a stream takes one sender at a time
	timer   *time.Timer
	last    *T
	stopped bool
}

func (h *heart[T]) sendMessage(message *T) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	defer h.timer.Reset(h.every)
	h.last = message
	return h.send(message)
}

func (h *heart[T]) pulse() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.stopped {
		return
	}
	// A failed send ends the stream's context, and so the handler.
	if message := h.beat(h.last); message == nil || h.send(message) == nil {
		h.timer.Reset(h.every)
	}
}

func (h *heart[T]) stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stopped = true
	h.timer.Stop()
}
