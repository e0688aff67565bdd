package client

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"time"
	"unicode/utf8"

	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Reason returns the stable name of an error's cause, such as "CUSTOMER_NOT_FOUND",
// or "" if it has none.
func Reason(err error) string {
	if err == nil {
		return ""
	}
	return fault.From(err).Reason
}

// IsOutage reports whether err means that the server could not answer: the link is
// down or silent, something else replied in its place, or the server is overloaded,
// stopping or broken. Trying again later is safe. Any other error from the server is
// a refusal, which will stand.
func IsOutage(err error) bool {
	if err == nil {
		return false
	}
	// Each of restock's refusals has a reason. A proxy's 404 or 401 has only a code.
	cause := fault.From(err)
	return isPassing(cause.Code) || cause.Reason == "" && cause.Code != codes.Canceled
}

func isPassing(code codes.Code) bool {
	switch code {
	case codes.Unavailable, codes.DeadlineExceeded, codes.ResourceExhausted, codes.Internal, codes.Unknown, codes.DataLoss:
		return true
	}
	return false
}

var (
	errClosed = fault.Kind{Code: codes.Canceled}.Errorf("the day or its client is closed")

	// linkDown is an outage that the client found, not one that the server told of.
	linkDown = fault.Kind{Code: codes.Unavailable}

	// policyGone is an outage for one day only: the server has lost its revision, or has
	// given the number to another policy, as a restored database can.
	policyGone = fault.Kind{Code: codes.DataLoss, Reason: "POLICY_GONE"}

	transportJargon = regexp.MustCompile(`^(?:.*?connection error: desc = ")(?:transport: )?(?:Error while dialing: )?(.*)"$`)
	httpReply       = regexp.MustCompile(`HTTP status code received from server: (\d+ \([^)]*\))`)
	unknownCall     = regexp.MustCompile(`^unknown (method|service) `)
)

// explain words a call's error for people, and keeps its code and reason.
func (c *Client) explain(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case linkDown.Is(context.Cause(ctx)): // from whileHeard
		return context.Cause(ctx)
	case ctx.Err() != nil:
		return ctx.Err()
	case c.lifetime.Err() != nil:
		return errClosed
	}
	cause := fault.From(err)
	switch page := httpReply.FindStringSubmatch(cause.Message); {
	case cause.Reason != "":
		return cause
	case page != nil:
		return linkDown.Errorf("cannot reach %s: a proxy or portal replied %s in its place", c.target, page[1])
	case cause.Code == codes.Unimplemented && unknownCall.MatchString(cause.Message):
		return linkDown.Errorf("%s is an older restock, or another service: %.200s", c.target, cause.Message)
	case cause.Kind == linkDown || !isPassing(cause.Code):
		return linkDown.Errorf("cannot reach %s: %.500s", c.target, transportJargon.ReplaceAllString(cause.Message, "$1"))
	}
	return cause
}

// whileHeard returns a context that ends, with an outage as its cause, once heard
// has not been called for the given time.
func (c *Client) whileHeard(ctx context.Context, patience time.Duration) (_ context.Context, heard, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	timer := time.AfterFunc(patience, func() { cancel(linkDown.Errorf("no answer from %s in %v", c.target, patience)) })
	return ctx, func() { timer.Reset(patience) }, func() { timer.Stop(); cancel(nil) }
}

// checkText refuses a report that gRPC could not encode, which would look like an outage.
func checkText(report *restockv1.Report) error {
	texts := []string{report.GetRouteId(), report.GetCustomer(), report.GetRequestId()}
	texts = slices.AppendSeq(slices.AppendSeq(texts, maps.Keys(report.GetGoods())), maps.Keys(report.GetSpace()))
	for _, text := range texts {
		if !utf8.ValidString(text) {
			return fault.InvalidReport.Errorf("%.140q is not UTF-8 text", text)
		}
	}
	return nil
}
