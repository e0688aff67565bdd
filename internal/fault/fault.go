// Package fault is the one error type that crosses the API. It carries a gRPC
// code and a stable reason, so a refusal reads the same from a unary call, on a
// stream and offline.
package fault

import (
	"errors"
	"fmt"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	domain   = "restock"
	fieldKey = "field"
)

// Kind is a cause of failure: a reason and the code that goes with it.
type Kind struct {
	Code   codes.Code
	Reason string
}

// Error is a failure of some Kind. Its message already names the field.
type Error struct {
	Kind
	Field   string
	Message string
}

// Errorf returns an error of this kind.
func (k Kind) Errorf(format string, args ...any) error {
	return &Error{Kind: k, Message: fmt.Sprintf(format, args...)}
}

// Fieldf returns an error of this kind that reads "field: message".
func (k Kind) Fieldf(field, format string, args ...any) error {
	return &Error{Kind: k, Field: field, Message: field + ": " + fmt.Sprintf(format, args...)}
}

// Is reports whether err, local or received over gRPC, is of this kind.
func (k Kind) Is(err error) bool {
	return err != nil && From(err).Kind == k
}

func (e *Error) Error() string { return e.Message }

// GRPCStatus lets the status package, and so any gRPC server, read the error.
func (e *Error) GRPCStatus() *status.Status {
	plain := status.New(e.Code, e.Message)
	if e.Reason == "" {
		return plain
	}
	info := &errdetails.ErrorInfo{Domain: domain, Reason: e.Reason}
	if e.Field != "" {
		info.Metadata = map[string]string{fieldKey: e.Field}
	}
	detailed, err := plain.WithDetails(info)
	if err != nil {
		return plain
	}
	return detailed
}

// Proto returns the error as a stream carries it.
func (e *Error) Proto(requestID string) *restockv1.Error {
	return &restockv1.Error{
		Code:      int32(e.Code),
		Message:   e.Message,
		RequestId: requestID,
		Reason:    e.Reason,
		Field:     e.Field,
	}
}

// FromProto is the inverse of Proto.
func FromProto(e *restockv1.Error) *Error {
	return &Error{Kind: Kind{codes.Code(e.GetCode()), e.GetReason()}, Field: e.GetField(), Message: e.GetMessage()}
}

// From reads any non-nil error: one of ours, a gRPC status or a context's error.
// Any other has the code Unknown. Only restock's own errors have a reason.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	s, ok := status.FromError(err)
	if !ok {
		s = status.FromContextError(err)
	}
	e := &Error{Kind: Kind{Code: s.Code()}, Message: s.Message()}
	for _, detail := range s.Details() {
		if info, ok := detail.(*errdetails.ErrorInfo); ok && info.GetDomain() == domain {
			e.Reason, e.Field = info.GetReason(), info.GetMetadata()[fieldKey]
		}
	}
	return e
}
