package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/test/child"
)

const preloadRoutes = 1000

func (l *lab) preload(ctx context.Context) error {
	server, err := l.serve("preload.db")
	if err != nil {
		return err
	}
	defer server.Kill()
	r := row{work: "Preloading 1,000 routes, durably", against: "solving alone", format: "%.2f s", target: 2}
	for turn := range l.turns {
		routes := l.differentRoutes(turn)
		start := time.Now()
		if err := solveAlone(ctx, routes); err != nil {
			return err
		}
		alone := time.Since(start)
		if err := l.put(ctx, server, routes); err != nil {
			return err
		}
		r.add((time.Since(start) - alone).Seconds(), alone.Seconds())
	}
	r.print()
	return nil
}

// solveAlone uses as many cores as the server's solvers do: all but one.
func solveAlone(ctx context.Context, routes []*restockv1.Route) error {
	workers := max(runtime.GOMAXPROCS(0)-1, 1)
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() (err error) {
			for i := worker; i < len(routes) && err == nil; i += workers {
				_, err = solver.Solve(ctx, routes[i], solver.Options{Workers: 1})
			}
			return err
		})
	}
	return group.Wait()
}

// differentRoutes varies the paper's legs and demands by up to a tenth.
func (l *lab) differentRoutes(batch int) []*restockv1.Route {
	random := rand.New(rand.NewPCG(uint64(batch), 0))
	factor := func() float64 { return 0.9 + 0.2*random.Float64() }
	routes := make([]*restockv1.Route, preloadRoutes)
	for i := range routes {
		routes[i] = proto.CloneOf(l.paper.route)
		routes[i].Id = fmt.Sprintf("preload-%d-%04d", batch, i)
		delivery, pickup := factor(), factor()
		for _, customer := range routes[i].Customers {
			*customer.ToDepot *= factor()
			*customer.Delivery.GetGamma().Rate *= delivery
			*customer.Pickup.GetGamma().Rate *= pickup
		}
	}
	return routes
}

// put preloads over a new connection, and insists that every route is new.
func (l *lab) put(ctx context.Context, server *child.Server, routes []*restockv1.Route) error {
	planner, err := l.client(server, auth.Grant{Role: auth.Planner}, client.Options{})
	if err != nil {
		return err
	}
	defer planner.Close()
	var failure error
	err = planner.Preload(ctx, routes, func(i int, response *restockv1.PutRouteResponse, err error) {
		if response.GetUnchanged() {
			err = fmt.Errorf("%s was there already", routes[i].Id)
		}
		failure = cmp.Or(failure, err)
	})
	return cmp.Or(err, failure)
}
