package gate

import (
	"context"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"

	"github.com/restockd/restock/internal/fault"
)

// Registrar registers services behind the gate. It wraps handlers, since an
// interceptor would run only after a stranger's request had been read and decoded.
type Registrar struct {
	*grpc.Server
	gate *Gate
}

// Before returns the registrar for a server.
func (g *Gate) Before(server *grpc.Server) Registrar {
	return Registrar{Server: server, gate: g}
}

// RegisterService implements [grpc.ServiceRegistrar].
func (r Registrar) RegisterService(service *grpc.ServiceDesc, implementation any) {
	guarded := *service
	guarded.Methods, guarded.Streams = slices.Clone(service.Methods), slices.Clone(service.Streams)
	prefix := "/" + service.ServiceName + "/"
	for i, unary := range service.Methods {
		guarded.Methods[i].Handler = r.gate.Method(prefix + unary.MethodName).guardUnary(unary.Handler)
	}
	for i, stream := range service.Streams {
		guarded.Streams[i].Handler = r.gate.Method(prefix + stream.StreamName).guardStream(stream.Handler)
	}
	r.Server.RegisterService(&guarded, implementation)
}

func (m *Method) guardUnary(handler grpc.MethodHandler) grpc.MethodHandler {
	return func(service any, ctx context.Context, decode func(any) error, interceptor grpc.UnaryServerInterceptor) (response any, err error) {
		err = m.Unary(ctx, requestOf(ctx), func(ctx context.Context) error {
			response, err = handler(service, ctx, decode, interceptor)
			return err
		})
		return response, err
	}
}

func (m *Method) guardStream(handler grpc.StreamHandler) grpc.StreamHandler {
	return func(service any, stream grpc.ServerStream) error {
		return m.run(stream.Context(), requestOf(stream.Context()), func(ctx context.Context) error {
			guarded := &guardedStream{ServerStream: stream, ctx: ctx}
			return m.serveGRPC(guarded, func() error { return handler(service, guarded) })
		})
	}
}

func requestOf(ctx context.Context) Request {
	first := func(key string) string {
		if values := metadata.ValueFromIncomingContext(ctx, key); len(values) > 0 {
			return values[0]
		}
		return ""
	}
	link, _ := peer.FromContext(ctx)
	return Request{
		Authorization: first("authorization"), Traceparent: first("traceparent"),
		Local: link.LocalAddr, Remote: link.Addr.String(),
	}
}

// RefuseUnknown is the handler of all other methods. Unlike grpc-go's own refusal, its error
// has a reason, by which a client tells it from a proxy's 404.
func RefuseUnknown(_ any, stream grpc.ServerStream) error {
	name, _ := grpc.MethodFromServerStream(stream)
	return fault.NoSuchCall.Errorf("this server has no call %.200q; it may be older than the client", name)
}
