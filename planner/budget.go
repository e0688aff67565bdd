package planner

import (
	"math"
	"sync/atomic"
	"time"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// budget says when a search ends. With a count of iterations the clock can only cut
// it short, and has no other say in its course.
type budget struct {
	start time.Time
	// span is 0 for no limit of time, and so is iterations for no limit of tries.
	span       time.Duration
	iterations uint64
	stop       <-chan struct{}
	// single spends all the iterations on one walk.
	single bool

	used atomic.Uint64
}

func newBudget(request *restockv1.PlanRoundsRequest, stop <-chan struct{}) *budget {
	seconds := request.Seconds
	if seconds == 0 && request.Iterations == 0 {
		seconds = defaultSeconds
	}
	span := time.Duration(math.Ceil(seconds * float64(time.Second)))
	return &budget{start: time.Now(), span: span, iterations: request.Iterations, stop: stop}
}

func (b *budget) counted() bool { return b.iterations > 0 }

// left is the time that remains.
func (b *budget) left() time.Duration {
	if b.span == 0 {
		return math.MaxInt64
	}
	return b.span - time.Since(b.start)
}

func (b *budget) stopped() bool {
	select {
	case <-b.stop:
		return true
	default:
		return b.left() <= 0
	}
}

func (b *budget) shareDone() (share float64) {
	if b.span > 0 {
		share = float64(time.Since(b.start)) / float64(b.span)
	}
	if b.counted() {
		share = max(share, float64(b.used.Load())/float64(b.iterations))
	}
	return min(share, 1)
}
