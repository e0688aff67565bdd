package serve

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Go lets the heap double between collections. A large heap here is connections and policies,
// which stay, so half that headroom saves much memory for a few more collections.
const (
	usualHeadroom, leastHeadroom = 100, 50 // in percent of the live heap
	largeHeap                    = 64 << 20
)

// tuneCollector follows the heap's size until ctx ends, unless the operator has set GOGC.
func tuneCollector(ctx context.Context) {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for tick, headroom := time.Tick(time.Second), usualHeadroom; ; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
		metrics.Read(live)
		// Each change stops the world, hence the steps of ten.
		if next := headroomFor(live[0].Value.Uint64()) / 10 * 10; next != headroom {
			headroom = next
			debug.SetGCPercent(headroom)
		}
	}
}

func headroomFor(live uint64) int {
	return max(int(usualHeadroom*largeHeap/max(live, largeHeap)), leastHeadroom)
}
