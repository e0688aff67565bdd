// Package parallel shares a solve's loops among cores.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// workPerWorker, in multiply-adds, is about what pays for waking another core.
const workPerWorker = 4e6

// Workers is how many of the available cores some work is worth.
func Workers(available int, work float64) int {
	return max(min(available, int(work/workPerWorker)), 1)
}

// Each runs tasks 0 to count−1 on some workers, the caller among them, and stops
// early when the context ends. A worker's panic becomes the caller's, where a
// server can contain it.
func Each(ctx context.Context, workers, count int, task func(worker, index int)) error {
	if workers == 1 {
		for i := 0; i < count && ctx.Err() == nil; i++ {
			task(0, i)
		}
		return ctx.Err()
	}

	var next atomic.Int64
	var panicked atomic.Pointer[any]
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				panicked.Store(&cause)
			}
		}()
		for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			task(worker, i)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
	return ctx.Err()
}
