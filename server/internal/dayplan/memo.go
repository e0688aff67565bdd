package dayplan

import (
	"math"

	"github.com/maypok86/otter/v2"
)

// memo remembers results that can be worked out again, within a bound on their memory.
type memo[K comparable, V any] struct {
	entries *otter.Cache[K, weighed[V]]
}

type weighed[V any] struct {
	value V
	bytes int
}

func newMemo[K comparable, V any](bytes uint64) *memo[K, V] {
	return &memo[K, V]{otter.Must(&otter.Options[K, weighed[V]]{
		MaximumWeight: bytes,
		Weigher:       func(_ K, entry weighed[V]) uint32 { return uint32(min(entry.bytes, math.MaxInt32)) },
		Executor:      func(evict func()) { evict() }, // leaves no goroutine
	})}
}

func (m *memo[K, V]) get(key K) (V, bool) {
	entry, ok := m.entries.GetIfPresent(key)
	return entry.value, ok
}

func (m *memo[K, V]) set(key K, value V, bytes int) { m.entries.Set(key, weighed[V]{value, bytes}) }
