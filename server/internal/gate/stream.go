package gate

import (
	"context"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/restockd/restock/internal/auth"
)

// farewell lets a health watcher hear NOT_SERVING before its stream is ended.
const farewell = 100 * time.Millisecond

type guardedStream struct {
	grpc.ServerStream
	ctx     context.Context
	endedBy atomic.Pointer[error]
}

func (s *guardedStream) Context() context.Context { return s.ctx }

// serveStream runs the handler until it returns, its token expires or the gate closes.
func (m *Method) serveStream(stream *guardedStream, service any, handler grpc.StreamHandler) error {
	if expiry := From(stream.ctx).Expiry; !expiry.IsZero() {
		defer time.AfterFunc(time.Until(expiry), func() { stream.end(auth.ErrExpired) }).Stop()
	}
	defer context.AfterFunc(m.gate.closed, func() {
		if m.role == anyone {
			time.Sleep(farewell)
		}
		stream.end(ErrShuttingDown)
	})()

	err := handler(service, stream)
	if cause := stream.endedBy.Load(); cause != nil {
		return *cause
	}
	return err
}

// statusWriter is grpc-go's own stream. Its WriteStatus is safe beside Send and
// Recv, which call it themselves when they fail.
type statusWriter interface {
	WriteStatus(*status.Status) error
}

// end sends the final status and cancels the stream, which wakes a handler that is
// blocked in Recv, or in Send to a client that does not read.
//
// The documented way to interrupt those is to call them in a second goroutine,
// which would cost every connected vehicle another stack.
func (s *guardedStream) end(cause error) {
	if !s.endedBy.CompareAndSwap(nil, &cause) {
		return
	}
	if writer, ok := grpc.ServerTransportStreamFromContext(s.ctx).(statusWriter); ok {
		_ = writer.WriteStatus(status.Convert(cause)) // fails only if the link is already gone
	}
}

// RecvMsg lets nothing in after the end, not even what had already arrived.
func (s *guardedStream) RecvMsg(message any) error {
	err := s.ServerStream.RecvMsg(message)
	if cause := s.endedBy.Load(); cause != nil {
		return *cause
	}
	return err
}
