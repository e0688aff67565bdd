package policystore_test

import (
	"runtime"
	"strconv"
	"sync"
	"testing"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// banded returns a route whose policy has many stops and bands, which cost far
// more in memory than in the file.
func banded(t *testing.T, id string, stops, bands int) policystore.Solved {
	file := &restockv1.PolicyFile{RouteId: id, Capacity: 100, Levels: 100, Layout: restockv1.Layout_LAYOUT_GOODS_AND_SPACE}
	for s := range stops {
		stop := &restockv1.PolicyStop{Id: strconv.Itoa(s), Name: "A customer", Location: &restockv1.Location{Lat: 1}}
		for b := range bands {
			stop.Proceed = append(stop.Proceed, &restockv1.Band{FirstRow: uint32(9 * b), Width: 1, Breakpoints: make([]uint32, 9)})
		}
		file.Stops = append(file.Stops, stop)
	}
	p, err := policy.New(file)
	must(t, err)
	solved := sample.Route(id, 1)
	solved.File, err = p.Encode()
	must(t, err)
	return solved
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestBoundHoldsOnTheHeap(t *testing.T) {
	const bound = 4 << 20
	for _, shape := range []struct{ routes, stops, bands int }{{2000, 1, 0}, {700, 8, 10}, {40, 500, 0}} {
		here, there := replicas(t, policystore.Options{Bytes: bound})
		var puts sync.WaitGroup
		for i := range shape.routes {
			solved := banded(t, strconv.Itoa(i), shape.stops, shape.bands)
			puts.Go(func() { _, _, _ = here.Put(t.Context(), fleet, solved, nil) })
		}
		puts.Wait()
		there.catchUp(here)
		before := liveHeap()
		for i := range shape.routes {
			there.serves(strconv.Itoa(i), 0, 0, 1)
		}
		// At least half of the bound is the collector's.
		grown, stats := liveHeap()-before, there.Stats()
		t.Logf("%+v: %d routes are counted as %d bytes, and twice the heap's growth is %d", shape, stats.Routes, stats.Bytes, 2*grown)
		if stats.Routes >= shape.routes || stats.Bytes > bound || 2*grown > bound || 2*grown < bound/2 {
			t.Errorf("%+v: the cache is not between half full and full", shape)
		}
	}
}

func TestPolicyLargerThanTheCacheStillAnswers(t *testing.T) {
	here, _ := replicas(t, policystore.Options{Bytes: 1})
	here.put("a", 1)
	here.serves("a", 0, 1, 1)
}

func TestHitAllocatesNothing(t *testing.T) {
	here, _ := replicas(t, policystore.Options{})
	here.put("a", 1)
	ctx := t.Context()
	if allocations := testing.AllocsPerRun(1000, func() { _, _ = here.Policy(ctx, key("a"), 1) }); allocations != 0 {
		t.Errorf("a hit allocates %v times", allocations)
	}
	if stats := here.Stats(); stats.Hits < 1000 || stats.Misses != 0 {
		t.Errorf("got %+v", stats)
	}
}
