package server

import (
	"encoding/binary"
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// browsers are the ways in which a page may call, over HTTP/1.1.
var browsers = map[string][]connect.ClientOption{
	"Connect":           nil,
	"Connect with JSON": {connect.WithProtoJSON()},
	"gRPC-Web":          {connect.WithGRPCWeb()},
}

func fromBrowser[Req, Res any](f *fixture, method string, message *Req, options []connect.ClientOption) (*connect.Client[Req, Res], *connect.Request[Req]) {
	web := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	request := connect.NewRequest(message)
	outgoing, _ := metadata.FromOutgoingContext(f.ctx)
	request.Header()["Authorization"] = outgoing["authorization"]
	return connect.NewClient[Req, Res](web, "http://"+f.HTTPAddr()+method, options...), request
}

func (f *fixture) watchFromBrowser(options []connect.ClientOption) *connect.ServerStreamForClient[restockv1.WatchRoutesResponse] {
	client, request := fromBrowser[restockv1.WatchRoutesRequest, restockv1.WatchRoutesResponse](
		f, restockv1.RouteService_WatchRoutes_FullMethodName, &restockv1.WatchRoutesRequest{}, options)
	stream := must(client.CallServerStream(f.ctx, request))
	f.t.Cleanup(func() { stream.Close() })
	return stream
}

// asFault reads an error as a page does.
func asFault(err error) error {
	failure, ok := errors.AsType[*connect.Error](err)
	if !ok || len(failure.Details()) != 1 {
		return err
	}
	info := must(failure.Details()[0].Value()).(*errdetails.ErrorInfo)
	return &fault.Error{Kind: fault.Kind{Code: codes.Code(failure.Code()), Reason: info.Reason}, Field: info.Metadata["field"], Message: failure.Message()}
}

func TestBrowsersCallAndWatch(t *testing.T) {
	t.Parallel()
	for name, options := range browsers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			stranger := start(t, withTokens(t))
			f := stranger.as(tokenFor("north", auth.Planner))
			decide := func(f *fixture, route string) (*connect.Response[restockv1.DecideResponse], error) {
				client, request := fromBrowser[restockv1.DecideRequest, restockv1.DecideResponse](
					f, restockv1.PolicyService_Decide_FullMethodName, &restockv1.DecideRequest{Report: startOfDay(route)}, options)
				response, err := client.CallUnary(f.ctx, request)
				return response, asFault(err)
			}
			watcher, hangUp := f.cancellable()
			events := watcher.watchFromBrowser(options)
			want(t, "the marker arrives", events.Receive() && events.Msg().Type == restockv1.EventType_EVENT_TYPE_SNAPSHOT_END, true)
			must(f.put(smallRoute("a", 7)))
			want(t, "the put arrives", events.Receive() && events.Msg().RouteId == "a", true)
			want(t, "first load", must(decide(f, "a")).Msg.Decision.Theta, 7)
			wantField(t, errorOf(decide(f, "b")), fault.RouteNotFound, "route_id")
			wantKind(t, errorOf(decide(stranger, "a")), fault.TokenMissing)
			want(t, "counted", f.metric(`restock_calls_total{code="NotFound",method="Decide",reason="ROUTE_NOT_FOUND"}`), 1)

			refused := stranger.watchFromBrowser(options)
			want(t, "a stranger hears something", refused.Receive(), false)
			wantKind(t, asFault(refused.Err()), fault.TokenMissing)
			hangUp()
			f.awaitMetric(`restock_open_calls{method="WatchRoutes"}`, 0)

			events = f.watchFromBrowser(options)
			events.Receive()
			f.stop()
			for events.Receive() {
				want(t, "after the snapshot", events.Msg().RouteId, "")
			}
			wantKind(t, asFault(events.Err()), fault.ShuttingDown)
		})
	}
}

func TestABrowsersStreamOutlivesTimeOutsButNotItsToken(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t), func(s *setup) { s.HTTPTimeout, s.Keepalive = 200*time.Millisecond, time.Second })
	events := f.as(must(auth.Sign([]byte(secret), auth.Grant{Fleet: "north", Role: auth.Planner}, 2*time.Second))).watchFromBrowser(nil)
	heartbeats := 0
	for events.Receive() {
		if events.Msg().Heartbeat {
			heartbeats++
		}
	}
	want(t, "heard a heartbeat", heartbeats > 0, true)
	wantKind(t, asFault(events.Err()), fault.TokenExpired)
}

func TestConnectRefusesBadRequests(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.MaxMessageBytes = 1 << 10 })
	const decide, json = restockv1.PolicyService_Decide_FullMethodName, "application/json"
	for _, c := range []struct{ method, path, contentType, body, reason string }{
		{"POST", decide, json, `{"report": {"z": "much"}}`, "INVALID_REQUEST"},
		{"POST", decide, json + "; charset=utf-8", "{", "INVALID_REQUEST"},
		{"POST", decide, "application/proto", "\xff", "INVALID_REQUEST"},
		{"POST", decide, "text/plain", "{}", "INVALID_REQUEST"},
		{"GET", decide, "", "", "INVALID_REQUEST"},
		{"POST", decide, json, strings.Repeat(" ", 2000), "BODY_TOO_LARGE"},
		{"POST", restockv1.PolicyService_Drive_FullMethodName, json, "{}", "NO_SUCH_CALL"},
		{"POST", "/restock.v1.Nothing/Nothing", json, "{}", "NO_SUCH_CALL"},
	} {
		got := f.fetch(c.method, c.path, c.body, "Content-Type", c.contentType)
		want(t, c.path+" with "+c.body, got.header.Get("Restock-Reason"), c.reason)
		want(t, "the mark of our own reply", got.header.Get("Restock-Api"), "v1")
	}
	want(t, "from another site", f.fetch("POST", decide, "{}", "Content-Type", json, "Origin", "https://other.example").header.Get("Restock-Reason"), "ORIGIN_DENIED")

	request := `{"routeId": "absent"}`
	framed := append(binary.BigEndian.AppendUint32([]byte{0}, uint32(len(request))), request...)
	got := f.fetch("POST", restockv1.PolicyService_GetPolicy_FullMethodName, string(framed), "Content-Type", "application/connect+json")
	wantText(t, got.body, `"Restock-Reason":["ROUTE_NOT_FOUND"]`, `"Restock-Field":["route_id"]`)
	want(t, "the stream's only frame is its end", got.body[0], 2)
}

func TestAnUnknownCallGetsOurOwnError(t *testing.T) {
	t.Parallel()
	f := start(t)
	for _, method := range []string{"/restock.v1.PolicyService/Later", "/restock.v2.Later/Later"} {
		wantKind(t, f.conn.Invoke(f.ctx, method, &restockv1.DecideRequest{}, new(restockv1.DecideResponse)), fault.NoSuchCall)
	}
}
