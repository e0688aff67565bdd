//go:build unix

package journal

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

const vehicles, eventsPerDay = 500, 80

func BenchmarkSQLite(b *testing.B) { measure(b, filepath.Join(b.TempDir(), "restock.db")) }

func BenchmarkPostgreSQL(b *testing.B) { measure(b, testenv.DurablePostgres(b).NewDatabase(b)) }

func BenchmarkPgBouncer(b *testing.B) {
	pg := testenv.DurablePostgres(b)
	measure(b, pg.PgBouncer(b, pg.NewDatabase(b)))
}

func measure(b *testing.B, store string) {
	// With no tokens all vehicles are one caller, whose rate limit is not what is measured.
	server, err := child.Serve(testenv.Binary(b), store, "--max-rate=1000000")
	must(b, err)
	defer server.Kill()
	remote, err := client.New(server.GRPC, client.Options{})
	must(b, err)
	defer remote.Close()
	journal, routes := remote.Journal(), make([]*restockv1.Route, vehicles)
	for i := range routes {
		routes[i] = &restockv1.Route{Id: fmt.Sprint("route-", i), Capacity: 10, Customers: []*restockv1.Customer{
			{ToDepot: proto.Float64(7), Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: 1}}},
		}}
	}
	must(b, remote.Preload(b.Context(), routes, func(int, *restockv1.PutRouteResponse, error) {}))

	b.ResetTimer()
	waits, err := drive(b.Context(), journal, routes, b.N)
	must(b, err)
	b.StopTimer()
	slices.Sort(waits)
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "events/s")
	b.ReportMetric(waits[len(waits)*99/100].Seconds()*1000, "p99-ms")
}

// drive sends a number of events, and returns how long each took.
func drive(ctx context.Context, journal restockv1.DayServiceClient, routes []*restockv1.Route, events int) (waits []time.Duration, err error) {
	var sent atomic.Int64
	var mu sync.Mutex
	fleet, ctx := errgroup.WithContext(ctx)
	for vehicle, route := range routes {
		fleet.Go(func() error {
			// Vehicles are at different points of their days, so that a short run ends its share of them.
			for n := vehicle % eventsPerDay; sent.Add(1) <= int64(events); n++ {
				began := time.Now()
				receipt, err := journal.RecordEvents(ctx, request(route.Id, n))
				if err != nil {
					return err
				}
				if receipt.Recorded != 1 {
					return fmt.Errorf("an event was not stored: %v", receipt)
				}
				mu.Lock()
				waits = append(waits, time.Since(began))
				mu.Unlock()
			}
			return nil
		})
	}
	err = fleet.Wait()
	return waits, err
}

// request returns a vehicle's nth event.
func request(route string, n int) *restockv1.RecordEventsRequest {
	stop, next := fmt.Sprint("stop-", n%eventsPerDay), fmt.Sprint("stop-", n%eventsPerDay+1)
	event := &restockv1.Event{
		Source: "driver-5d1c9be04f7a", Sequence: uint32(n%eventsPerDay + 1), Time: timestamppb.Now(),
		Kind: &restockv1.Event_Visit{Visit: &restockv1.Visit{Customer: stop, Wanted: &restockv1.Amounts{Delivery: 126.4, Pickup: 98.7}}},
		Advice: &restockv1.Decision{
			RouteId: route, Revision: 1 << 30, Customer: stop, Action: restockv1.Action_ACTION_PROCEED, NextCustomer: next,
			Steps: []*restockv1.Step{{
				Kind: restockv1.StepKind_STEP_KIND_VISIT, Place: next, Name: "Hotel by the station",
				Location: &restockv1.Location{Lat: 52.37, Lon: 4.89}, GoodsOnDeparture: 812.5,
			}},
		},
	}
	if event.Sequence == eventsPerDay {
		event.Kind, event.Advice = &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}, nil
	}
	date := time.Date(2026, 1, 5+n/eventsPerDay, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	return &restockv1.RecordEventsRequest{RouteId: route, Date: date, Events: []*restockv1.Event{event}}
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
