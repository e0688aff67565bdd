package gate

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/restockd/restock/internal/auth"
)

// farewell lets a health watcher hear NOT_SERVING before its stream is ended.
const farewell = 100 * time.Millisecond

// Stream runs handle if the request is admitted, and returns an error fit to send.
// The handler's context ends when the token expires or the gate closes.
func (m *Method) Stream(ctx context.Context, request Request, handle func(context.Context) error) error {
	return m.run(ctx, request, func(ctx context.Context) error {
		ctx, end := context.WithCancelCause(ctx)
		defer end(nil)
		defer m.endWhenDue(ctx, end)()
		return CauseOfEnd(ctx, handle(ctx))
	})
}

// CauseOfEnd returns why the gate ended the stream of ctx, or else the handler's own error.
func CauseOfEnd(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); errors.Is(cause, auth.ErrExpired) || errors.Is(cause, ErrShuttingDown) {
		return cause
	}
	return err
}

// endWhenDue calls end when the call's token expires or the gate closes, unless stopped first.
func (m *Method) endWhenDue(ctx context.Context, end func(cause error)) (stop func()) {
	var expiring *time.Timer
	if expiry := From(ctx).Expiry; !expiry.IsZero() {
		expiring = time.AfterFunc(time.Until(expiry), func() { end(auth.ErrExpired) })
	}
	stopClosing := context.AfterFunc(m.gate.closed, func() {
		if m.role == anyone {
			time.Sleep(farewell)
		}
		end(ErrShuttingDown)
	})
	return func() {
		stopClosing()
		if expiring != nil {
			expiring.Stop()
		}
	}
}

// statusWriter is grpc-go's own stream. Its WriteStatus is not documented, but is safe
// beside Send and Recv, which call it themselves when they fail.
type statusWriter interface {
	WriteStatus(*status.Status) error
}

// serveGRPC runs a gRPC handler until it returns or is due to end. No context wakes a
// handler that is blocked in Recv, or in Send to a client that does not read: only the
// stream's final status does. The documented way to send that is to return, which needs
// the handler in a second goroutine, and so another 4 KiB of stack for every connected vehicle.
// That way is taken only if grpc-go's stream has no WriteStatus.
func (m *Method) serveGRPC(stream *guardedStream, handle func() error) error {
	if writer, ok := grpc.ServerTransportStreamFromContext(stream.ctx).(statusWriter); ok && !m.gate.DocumentedStreams {
		defer m.endWhenDue(stream.ctx, func(cause error) {
			if stream.endedBy.CompareAndSwap(nil, &cause) {
				_ = writer.WriteStatus(status.Convert(cause)) // fails only if the link is already gone
			}
		})()
		return stream.unlessEnded(handle())
	}

	over := make(chan error, 2) // for the handler and the first cause, so that neither waits
	defer m.endWhenDue(stream.ctx, func(cause error) {
		if stream.endedBy.CompareAndSwap(nil, &cause) {
			over <- cause
		}
	})()
	m.gate.running.Add(1)
	go func() {
		var err error
		defer m.gate.running.Add(-1)
		defer func() { over <- err }()
		defer m.gate.Recover(&err)
		err = handle()
	}()
	return stream.unlessEnded(<-over)
}

type guardedStream struct {
	grpc.ServerStream
	ctx     context.Context
	endedBy atomic.Pointer[error]
}

func (s *guardedStream) Context() context.Context { return s.ctx }

// RecvMsg lets nothing in after the end, not even what had already arrived.
func (s *guardedStream) RecvMsg(message any) error {
	return s.unlessEnded(s.ServerStream.RecvMsg(message))
}

func (s *guardedStream) unlessEnded(err error) error {
	if cause := s.endedBy.Load(); cause != nil {
		return *cause
	}
	return err
}
