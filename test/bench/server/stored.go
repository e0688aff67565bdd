package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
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
	return forEach(ctx, routes, 128, func(i int) error {
		if _, _, err := cache.Put(ctx, fleet, kinds[i%len(kinds)].renamed(routeID(i)), nil); err != nil {
			return fmt.Errorf("fill %s: %w", name, err)
		}
		return nil
	})
}

// renamed returns a copy to store. Ids have one length, so the file needs only its checksum
// mended, which is far quicker than encoding the tables again.
func (k *kind) renamed(id string) policystore.Solved {
	route := proto.CloneOf(k.route)
	route.Id = id
	file := bytes.Replace(k.solved.File[:len(k.solved.File)-crc32.Size], []byte(k.route.Id), []byte(id), 1)
	return policystore.Solved{Route: route, Summary: k.solved.Summary, File: binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))}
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
