package server

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// smallRoute has two customers who each take all that the vehicle holds, so its
// first load, which is its capacity, tells one version of it from another.
func smallRoute(id string, capacity float64) *restockv1.Route {
	all := &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: capacity}}
	return &restockv1.Route{Id: id, Capacity: capacity, Customers: []*restockv1.Customer{
		{ToDepot: new(3.0), ToNext: new(2.0), Delivery: all},
		{ToDepot: new(4.0), Delivery: all},
	}}
}

func startOfDay(route string) *restockv1.Report {
	return &restockv1.Report{RouteId: route, Customer: "depot"}
}

// emptyAtFirst is answered, on a smallRoute, by a restock to the capacity.
func emptyAtFirst(route string, revision uint32) *restockv1.Report {
	return &restockv1.Report{RouteId: route, Revision: revision, Customer: "1", Z: new(0.0), R: new(1.0)}
}

// as returns the fixture with its calls made under a token.
func (f *fixture) as(token string) *fixture {
	copied := *f
	copied.ctx = metadata.NewOutgoingContext(f.ctx, metadata.Pairs("authorization", "Bearer "+token))
	return &copied
}

// cancellable returns the fixture with calls that can be cancelled.
func (f *fixture) cancellable() (*fixture, context.CancelFunc) {
	copied := *f
	ctx, cancel := context.WithCancel(f.ctx)
	copied.ctx = ctx
	return &copied, cancel
}

// over returns the fixture with its calls made over a connection of their own.
func (f *fixture) over(options ...grpc.DialOption) *fixture {
	copied := *f
	copied.stubs = f.dial(options...)
	return &copied
}

func (f *fixture) put(route *restockv1.Route) (*restockv1.PutRouteResponse, error) {
	return f.PutRoute(f.ctx, &restockv1.PutRouteRequest{Route: route})
}

func (f *fixture) remove(route string) error {
	return errorOf(f.DeleteRoute(f.ctx, &restockv1.DeleteRouteRequest{RouteId: route}))
}

func (f *fixture) decide(report *restockv1.Report) (*restockv1.Decision, error) {
	response, err := f.Decide(f.ctx, &restockv1.DecideRequest{Report: report})
	return response.GetDecision(), err
}

func (f *fixture) policyFile(route string, revision uint32) (file []byte, err error) {
	chunks, err := readAll(must(f.GetPolicy(f.ctx, &restockv1.GetPolicyRequest{RouteId: route, Revision: revision})))
	for _, chunk := range chunks {
		file = append(file, chunk.Chunk...)
	}
	return file, err
}

func (f *fixture) preload(routes ...*restockv1.Route) ([]*restockv1.PreloadRoutesResponse, error) {
	stream := must(f.PreloadRoutes(f.ctx))
	go func() {
		for _, route := range routes {
			_ = stream.Send(&restockv1.PreloadRoutesRequest{Route: route}) // Recv has the error
		}
		_ = stream.CloseSend()
	}()
	return readAll(stream)
}

func readAll[T any](stream grpc.ServerStreamingClient[T]) (all []*T, err error) {
	for {
		next, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return all, err
		}
		all = append(all, next)
	}
}

type driveStream struct {
	restockv1.PolicyService_DriveClient
}

func (f *fixture) drive() driveStream { return driveStream{must(f.Drive(f.ctx))} }

// ask returns an error on the stream, or the one that ended it.
func (d driveStream) ask(report *restockv1.Report) (*restockv1.Decision, error) {
	_ = d.Send(&restockv1.DriveRequest{Report: report}) // Recv has the error
	response, err := d.Recv()
	if response.GetError() != nil {
		return nil, fault.FromProto(response.GetError())
	}
	return response.GetDecision(), err
}

// reply is an HTTP response with its body read.
type reply struct {
	status int
	header http.Header
	body   string
}

// fetch makes an HTTP request, under the fixture's token if it has one. Headers are name, value, and so on.
func (f *fixture) fetch(method, path, body string, headers ...string) reply {
	request := must(http.NewRequestWithContext(f.ctx, method, "http://"+f.HTTPAddr()+path, strings.NewReader(body)))
	if outgoing, _ := metadata.FromOutgoingContext(f.ctx); outgoing != nil {
		request.Header["Authorization"] = outgoing["authorization"]
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	check(f.t, err)
	defer response.Body.Close()
	return reply{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

// metric returns the value of one series, or 0 if it has none yet.
func (f *fixture) metric(series string) float64 {
	for line := range strings.Lines(f.fetch("GET", "/metrics", "").body) {
		if value, ok := strings.CutPrefix(line, series+" "); ok {
			return must(strconv.ParseFloat(strings.TrimSpace(value), 64))
		}
	}
	return 0
}

func (f *fixture) awaitMetric(series string, value float64) {
	f.t.Helper()
	eventually(f.t, series+" has its value", func() bool { return f.metric(series) == value })
}
