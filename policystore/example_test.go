package policystore_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/sqlite"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// A program can keep routes and answer drivers without running the server.
func Example() {
	check := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "restock")
	check(err)
	defer os.RemoveAll(dir)
	store, err := sqlite.Open(ctx, filepath.Join(dir, "routes.db"))
	check(err)
	defer store.Close()
	cache, err := policystore.NewCache(ctx, store, policystore.Options{})
	check(err)
	defer cache.Close()

	route := &restockv1.Route{Id: "monday", Capacity: 10, Customers: []*restockv1.Customer{
		{ToDepot: new(7.0), Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: 10}}},
	}}
	result, err := solver.Solve(ctx, route, solver.Options{})
	check(err)
	_, _, err = cache.Put(ctx, "north", policystore.Solved{Route: route, Summary: result.Summary, File: result.File}, nil)
	check(err)

	revision, err := cache.Policy(ctx, policystore.Key{Fleet: "north", Route: "monday"}, 0)
	check(err)
	decision, err := revision.Policy.Decide(&restockv1.Report{Customer: "depot"})
	check(err)
	fmt.Printf("revision %d: leave with %v\n", revision.Number, decision.Theta)
	// Output: revision 1: leave with 10
}
