package httpapi

import (
	"context"
	"net/http"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/fault"
)

// handOverError also gives a reason to the gateway's own complaints about a request.
func handOverError(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, _ *http.Request, err error) {
	if cause := fault.From(err); cause.Code == codes.InvalidArgument && cause.Reason == "" {
		err = fault.InvalidRequest.Errorf("%s", cause.Message)
	}
	fail(w, err)
}

func writeRoutingError(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, status int) {
	writeStatus(w, status, fault.From(fault.NoSuchCall.Errorf("there is no call %.20s %.200q; /openapi.json lists them", r.Method, r.URL.Path)))
}

func writeError(w http.ResponseWriter, err error) {
	failure := fault.From(err)
	status := runtime.HTTPStatusFromCode(failure.Code)
	switch {
	case failure.Kind == fault.BodyTooLarge:
		status = http.StatusRequestEntityTooLarge
	case status == http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	writeStatus(w, status, failure)
}

// writeStatus sends a google.rpc.Status, as the OpenAPI document promises.
func writeStatus(w http.ResponseWriter, status int, failure *fault.Error) {
	body, err := jsonFormat.Marshal(failure.GRPCStatus().Proto())
	if err != nil {
		http.Error(w, failure.Reason, status)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(body)
}
