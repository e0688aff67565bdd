package httpapi

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/grpc"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// An error's reason and field also travel as headers, for callers that decode no protobuf.
const (
	reasonHeader = "Restock-Reason"
	fieldHeader  = "Restock-Field"
)

// uploadBytes holds the files of one import, in base64.
const uploadBytes = 24 << 20

// rpcs serves the gRPC handlers by Connect and gRPC-Web, which browsers can speak.
type rpcs struct {
	Options
	byPath map[string]http.HandlerFunc
}

var rpcErrors = connect.NewErrorWriter()

func newRPCs(options Options) *rpcs {
	s := &rpcs{Options: options, byPath: make(map[string]http.HandlerFunc)}
	for _, service := range options.Services {
		prefix := "/" + service.Description.ServiceName + "/"
		for _, method := range service.Description.Methods {
			s.addUnary(prefix+method.MethodName, service.Implementation, method.Handler)
		}
		for _, stream := range service.Description.Streams {
			if !stream.ClientStreams {
				s.addStream(prefix+stream.StreamName, service.Implementation, stream.Handler)
			}
		}
	}
	return s
}

func (s *rpcs) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	switch serve := s.byPath[r.URL.Path]; {
	case serve == nil:
		refuse(w, r, fault.NoSuchCall.Errorf("there is no call %.200q on this port; calls that stream their requests need the gRPC port", r.URL.Path))
	case r.Method != http.MethodPost || !rpcErrors.IsSupported(r):
		refuse(w, r, fault.InvalidRequest.Errorf("want a POST with the content type of Connect or gRPC-Web, such as application/json"))
	default:
		serve(w, r)
	}
}

func (s *rpcs) addUnary(path string, implementation any, handler grpc.MethodHandler) {
	call := func(ctx context.Context, request *connect.Request[frame]) (*connect.Response[frame], error) {
		var response any
		err := s.handle(ctx, func() (err error) {
			response, err = handler(implementation, ctx, request.Msg.decode, nil)
			return err
		})
		if err != nil {
			return nil, err
		}
		return connect.NewResponse(&frame{message: response}), nil
	}
	s.byPath[path] = s.guard(path, s.Gate.Method(path).Unary, connect.NewUnaryHandler(path, call, s.handlerOptions(path)))
}

func (s *rpcs) addStream(path string, implementation any, handler grpc.StreamHandler) {
	call := func(ctx context.Context, request *connect.Request[frame], stream *connect.ServerStream[frame]) error {
		stream.ResponseHeader().Set("X-Accel-Buffering", "no") // or nginx would hold the messages back
		return s.handle(ctx, func() error {
			return gate.CauseOfEnd(ctx, handler(implementation, &serverStream{ctx: ctx, request: request.Msg, responses: stream}))
		})
	}
	s.byPath[path] = s.guard(path, s.Gate.Method(path).Stream, connect.NewServerStreamHandler(path, call, s.handlerOptions(path)))
}

func (s *rpcs) handlerOptions(path string) connect.HandlerOption {
	return connect.WithHandlerOptions(
		connect.WithCodec(binaryCodec), connect.WithCodec(jsonCodec("json")), connect.WithCodec(jsonCodec("json; charset=utf-8")),
		connect.WithReadMaxBytes(int(s.bodyLimit(path))), // also bounds what a compressed body grows to
		connect.WithCompressMinBytes(1<<10),
	)
}

func (s *rpcs) bodyLimit(path string) int64 {
	if strings.HasPrefix(path, "/"+restockv1.ImportService_ServiceDesc.ServiceName+"/") {
		return max(s.MaxBodyBytes, uploadBytes)
	}
	return s.MaxBodyBytes
}

// admission is the gate's way in for one method.
type admission func(context.Context, gate.Request, func(context.Context) error) error

type outcomeKey struct{}

// guard takes a request through the gate before any of its body is read.
func (s *rpcs) guard(path string, admit admission, next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		response, answered := &outcome{ResponseWriter: w, timeout: s.Timeout}, false
		err := admit(r.Context(), requestOf(r), func(ctx context.Context) error {
			body, err := readBody(w, r, s.bodyLimit(path))
			if err != nil {
				return err
			}
			r = r.WithContext(context.WithValue(ctx, outcomeKey{}, response))
			r.Body = io.NopCloser(bytes.NewReader(body))
			response.setDeadline(time.Time{})
			next.ServeHTTP(response, r)
			answered = true
			return response.err
		})
		if !answered {
			refuse(response, r, err)
		}
	}
}

// handle runs a handler. Its error goes to the caller, and back out to the gate to be counted.
func (s *rpcs) handle(ctx context.Context, handler func() error) error {
	err := func() (err error) {
		defer s.Gate.Recover(&err)
		return handler()
	}()
	if err == nil {
		return nil
	}
	failure := s.Gate.Public(err)
	ctx.Value(outcomeKey{}).(*outcome).err = failure
	return connectError(failure)
}

// refuse answers with an error, in the protocol of the request.
func refuse(w http.ResponseWriter, r *http.Request, err error) {
	if isRPC(r) {
		_ = rpcErrors.Write(w, r, connectError(fault.From(err))) // fails only if the link is gone
	} else {
		writeError(w, err)
	}
}

func connectError(failure *fault.Error) error {
	err := connect.NewError(connect.Code(failure.Code), errors.New(failure.Message))
	for _, packed := range failure.GRPCStatus().Proto().GetDetails() {
		if message, unpackErr := packed.UnmarshalNew(); unpackErr == nil {
			detail, _ := connect.NewErrorDetail(message) // it was packed a moment ago
			err.AddDetail(detail)
		}
	}
	if failure.Reason != "" {
		err.Meta().Set(reasonHeader, failure.Reason)
	}
	if failure.Field != "" {
		err.Meta().Set(fieldHeader, url.PathEscape(failure.Field))
	}
	return err
}
