package days_test

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	secret          = "9be04f7a4836b2e8d03a6c17f9455d1c"
	monday, tuesday = "2026-01-05", "2026-01-06"
)

// rig is a real server with tokens, whose fleets north and south each have the routes a, b and c.
type rig struct {
	t      *testing.T
	config server.Config
	addr   string
	stop   func()
}

func start(t *testing.T, change func(*server.Config)) *rig {
	r := &rig{t: t, config: server.DefaultConfig()}
	r.config.Listen, r.config.HTTPListen = "127.0.0.1:0", ""
	r.config.Store, r.config.AuthSecretFile = filepath.Join(t.TempDir(), "restock.db"), filepath.Join(t.TempDir(), "secret")
	must(t, os.WriteFile(r.config.AuthSecretFile, []byte(secret), 0o600))
	if change != nil {
		change(&r.config)
	}
	r.serve()
	for _, fleet := range []string{"north", "south"} {
		planner := r.as(fleet, auth.Planner)
		for _, id := range []string{"a", "b", "c"} {
			_, err := planner.PutRoute(planner.ctx, route(id))
			must(t, err)
		}
	}
	return r
}

func (r *rig) serve() {
	s, err := server.New(r.t.Context(), r.config, slog.New(slog.DiscardHandler))
	must(r.t, err)
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan struct{})
	go func() {
		defer close(served)
		_ = s.Serve(ctx)
	}()
	r.addr, r.stop = s.Addr(), func() {
		cancel()
		<-served
	}
	r.t.Cleanup(r.stop)
}

func route(id string) *restockv1.Route {
	return &restockv1.Route{Id: id, Capacity: 10, Customers: []*restockv1.Customer{
		{Id: "x", ToDepot: proto.Float64(7), Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: 1}}},
	}}
}

// caller holds one token.
type caller struct {
	*client.Client
	restockv1.DayServiceClient
	t   *testing.T
	ctx context.Context
}

func (r *rig) as(fleet string, role auth.Role, routes ...string) caller {
	token, err := auth.Sign([]byte(secret), auth.Grant{Fleet: fleet, Role: role, Routes: routes}, time.Hour)
	must(r.t, err)
	remote, err := client.New(r.addr, client.Options{Token: client.StaticToken(token)})
	must(r.t, err)
	ctx, cancel := context.WithTimeout(r.t.Context(), time.Minute)
	r.t.Cleanup(func() {
		cancel()
		_ = remote.Close()
	})
	return caller{remote, remote.Journal(), r.t, ctx}
}

func visit(route, date string, sequence uint32) *restockv1.RecordEventsRequest {
	kind := &restockv1.Event_Visit{Visit: &restockv1.Visit{Customer: "x", Wanted: &restockv1.Amounts{Delivery: 1}}}
	return &restockv1.RecordEventsRequest{RouteId: route, Date: date, Events: []*restockv1.Event{{Source: "van", Sequence: sequence, Kind: kind}}}
}

func (c caller) visit(route, date string, sequence uint32) {
	c.t.Helper()
	_, err := c.RecordEvents(c.ctx, visit(route, date, sequence))
	must(c.t, err)
}

// refused returns a check of a call's results.
func refused(t *testing.T, kind fault.Kind, field string) func(any, error) {
	return func(_ any, err error) {
		t.Helper()
		if !kind.Is(err) || fault.From(err).Field != field {
			t.Errorf("got %v, want %s in %q", err, kind.Reason, field)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
