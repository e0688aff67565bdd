package httpapi

import (
	"bytes"
	"context"

	"connectrpc.com/connect"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
)

// frame stands for every message type, so that one Connect handler serves any gRPC
// handler. A request stays encoded until the handler says what it is.
type frame struct {
	message any

	encoded   []byte
	unmarshal func([]byte, proto.Message) error
}

func (f *frame) decode(into any) error {
	if len(f.encoded) == 0 {
		return nil
	}
	return f.unmarshal(f.encoded, into.(proto.Message))
}

// codec reads and writes frames, and the messages with which Connect sends errors.
type codec struct {
	name      string
	marshal   func(proto.Message) ([]byte, error)
	unmarshal func([]byte, proto.Message) error
}

var binaryCodec = codec{"proto", proto.Marshal, func(data []byte, into proto.Message) error {
	if proto.Unmarshal(data, into) != nil {
		return fault.InvalidRequest.Errorf("the body is not an encoded %s", into.ProtoReflect().Descriptor().Name())
	}
	return nil
}}

func jsonCodec(name string) codec {
	return codec{name, jsonFormat.MarshalOptions.Marshal, unmarshalJSON}
}

func (c codec) Name() string { return c.name }

func (c codec) Marshal(value any) ([]byte, error) {
	if f, ok := value.(*frame); ok {
		value = f.message
	}
	return c.marshal(value.(proto.Message))
}

func (c codec) Unmarshal(data []byte, into any) error {
	*into.(*frame) = frame{encoded: bytes.Clone(data), unmarshal: c.unmarshal}
	return nil
}

// serverStream is a Connect stream as a gRPC handler sees it. No handler sends metadata.
type serverStream struct {
	ctx       context.Context
	request   *frame
	responses *connect.ServerStream[frame]
}

func (s *serverStream) Context() context.Context     { return s.ctx }
func (s *serverStream) RecvMsg(into any) error       { return s.request.decode(into) }
func (s *serverStream) SetHeader(metadata.MD) error  { return nil }
func (s *serverStream) SendHeader(metadata.MD) error { return nil }
func (s *serverStream) SetTrailer(metadata.MD)       {}

func (s *serverStream) SendMsg(message any) error {
	if err := s.responses.Send(&frame{message: message}); err != nil {
		return context.Canceled // the caller has gone, or reads nothing
	}
	return nil
}
