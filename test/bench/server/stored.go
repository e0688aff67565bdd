package main

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/sqlite"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const storedRoutes = 100_000

func (l *lab) stored(ctx context.Context) error {
	if err := l.fill(ctx, "stored.db", storedRoutes, l.paper); err != nil {
		return err
	}
	start := time.Now()
	server, err := l.serve("stored.db")
	if err != nil {
		return err
	}
	defer server.Kill()
	driver, err := l.client(server, auth.Grant{Role: auth.Driver}, client.Options{})
	if err != nil {
		return err
	}
	defer driver.Close()
	if err := startDay(ctx, driver, storedRoutes-1); err != nil {
		return err
	}
	ready := row{work: "100,000 routes: from launch to the first decision", against: "the limit", format: "%.2f s", target: 1}
	ready.add(time.Since(start).Seconds(), 2)
	ready.print()

	idle, err := peakMiB(server)
	if err != nil {
		return err
	}
	if err := forEach(ctx, storedRoutes, 16, func(i int) error { return startDay(ctx, driver, i) }); err != nil {
		return err
	}
	full, err := peakMiB(server)
	if err != nil {
		return err
	}
	memory := row{work: "100,000 routes: peak memory added by using all", against: "the cache's bound", format: "%.0f MiB", target: 1}
	memory.add(full-idle, policystore.DefaultBytes>>20)
	memory.print()
	return nil
}

func startDay(ctx context.Context, driver *client.Client, route int) error {
	_, err := driver.Decide(ctx, &restockv1.Report{RouteId: routeID(route), Customer: policy.Depot})
	return err
}

// fill stores the kinds of route in turn under many ids, without solving them each time.
func (l *lab) fill(ctx context.Context, name string, routes int, kinds ...*kind) error {
	store, err := sqlite.Open(ctx, l.path(name))
	if err != nil {
		return err
	}
	defer store.Close()
	cache, err := policystore.NewCache(ctx, store, policystore.Options{Bytes: 1 << 20})
	if err != nil {
		return err
	}
	defer cache.Close()
	return forEach(ctx, routes, 512, func(i int) error {
		k := kinds[i%len(kinds)]
		route, file := proto.CloneOf(k.route), proto.CloneOf(k.solved.Policy.File())
		route.Id, file.RouteId = routeID(i), routeID(i)
		renamed, err := policy.New(file)
		if err != nil {
			return err
		}
		encoded, err := renamed.EncodeFor(policy.Format)
		if err != nil {
			return err
		}
		if _, _, err := cache.Put(ctx, fleet, policystore.Solved{Route: route, Summary: k.solved.Summary, File: encoded}, nil); err != nil {
			return fmt.Errorf("fill %s: %w", name, err)
		}
		return nil
	})
}

func forEach(ctx context.Context, count, workers int, work func(i int) error) error {
	group, failed := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() (err error) {
			for i := worker; i < count && err == nil && failed.Err() == nil; i += workers {
				err = work(i)
			}
			return err
		})
	}
	return group.Wait()
}
