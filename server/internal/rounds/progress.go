package rounds

import (
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const progressEvery = 250 * time.Millisecond

// progress sends the latest news at a steady pace, which also keeps proxies from cutting the stream.
type progress struct {
	latest atomic.Pointer[restockv1.PlanProgress]
	// stop returns once nothing more will be sent.
	stop func()
}

func startProgress(stream grpc.ServerStreamingServer[restockv1.PlanRoundsResponse]) *progress {
	p, done := &progress{}, make(chan struct{})
	p.set(&restockv1.PlanProgress{})
	var sender sync.WaitGroup
	sender.Go(func() {
		ticker := time.NewTicker(progressEvery)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			if stream.Send(&restockv1.PlanRoundsResponse{Update: &restockv1.PlanRoundsResponse_Progress{Progress: p.latest.Load()}}) != nil {
				return
			}
		}
	})
	p.stop = sync.OnceFunc(func() {
		close(done)
		sender.Wait()
	})
	return p
}

func (p *progress) set(latest *restockv1.PlanProgress) { p.latest.Store(latest) }
