package service

import (
	"context"
	"errors"
	"io"
	"sync"

	"golang.org/x/sync/semaphore"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// preloadWindow is how many routes of one stream are under way at once: enough for
// solves to go on while earlier routes share a commit.
const preloadWindow = 128

// preload is the state of one PreloadRoutes stream. Past any limit it stops
// reading, and flow control slows the client down.
type preload struct {
	service *Service
	stream  restockv1.RouteService_PreloadRoutesServer
	call    *gate.Call
	window  *semaphore.Weighted
	workers workers
	// inOrder has the routes that are still to be answered.
	inOrder chan *pending
	// newest maps a route id to its last *pending, while that is under way.
	newest sync.Map
}

// pending is a route whose response may be read once done is closed.
type pending struct {
	done     chan struct{}
	response *restockv1.PreloadRoutesResponse
}

// PreloadRoutes puts many routes and answers each, in order.
func (s *Service) PreloadRoutes(stream restockv1.RouteService_PreloadRoutesServer) error {
	p := &preload{
		service: s, stream: stream, call: gate.From(stream.Context()),
		window:  semaphore.NewWeighted(preloadWindow),
		workers: s.newWorkers(),
		inOrder: make(chan *pending, preloadWindow),
	}
	var sender sync.WaitGroup
	sender.Go(p.answer)
	defer sender.Wait()
	defer close(p.inOrder)
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := p.start(stream.Context(), request); err != nil {
			return err
		}
	}
}

// start waits for room, then sets one route on its way.
func (p *preload) start(ctx context.Context, request *restockv1.PreloadRoutesRequest) error {
	s := p.service
	put := s.newPut(&p.call.Grant, request.Route, request.ExpectedRevision)
	put.workers = p.workers
	if err := p.call.Pace(ctx); err != nil {
		return err
	}
	if err := p.window.Acquire(ctx, put.places(preloadWindow)); err != nil {
		return err
	}
	if err := s.queue.Acquire(ctx, put.places(s.Queue)); err != nil {
		return err
	}
	id, this := request.Route.GetId(), &pending{done: make(chan struct{})}
	earlier, repeated := p.newest.Swap(id, this)
	go func() {
		defer close(this.done)
		defer p.window.Release(put.places(preloadWindow))
		defer s.queue.Release(put.places(s.Queue))
		defer p.newest.CompareAndDelete(id, this)
		if repeated {
			<-earlier.(*pending).done
		}
		this.response = p.respond(ctx, put)
	}()
	p.inOrder <- this
	return nil
}

func (p *preload) respond(ctx context.Context, put put) *restockv1.PreloadRoutesResponse {
	response := &restockv1.PreloadRoutesResponse{RouteId: gate.Clip(put.route.GetId(), 8*gate.MaxIDBytes)}
	if stored, err := p.service.store(ctx, put); err != nil {
		response.Result = &restockv1.PreloadRoutesResponse_Error{Error: p.service.Gate.Public(err).Proto("")}
	} else {
		response.Result = &restockv1.PreloadRoutesResponse_Summary{Summary: stored.Summary}
		response.Unchanged = stored.Unchanged
	}
	return response
}

// answer outlasts every put, even if the stream is gone.
func (p *preload) answer() {
	routes, failed := 0, 0
	for next := range p.inOrder {
		<-next.done
		routes++
		if next.response.GetError() != nil {
			failed++
		}
		_ = p.stream.Send(next.response) // a failed Send ends the stream with its error, and so the puts
	}
	p.service.Log.Info("preload ended", "fleet", p.call.Fleet, "routes", routes, "failed", failed)
}
