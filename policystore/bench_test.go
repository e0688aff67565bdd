package policystore_test

import (
	"strconv"
	"sync/atomic"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/solver"
)

func BenchmarkHit(b *testing.B) {
	here, _ := replicas(b, policystore.Options{})
	keys := make([]policystore.Key, 64)
	for i := range keys {
		keys[i] = key(strconv.Itoa(i))
		here.put(keys[i].Route, 1)
	}
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for i := 0; pb.Next(); i++ {
			_, _ = here.Policy(b.Context(), keys[i%len(keys)], 1)
		}
	})
}

func solvedPaper(b *testing.B) policystore.Solved {
	route, err := routefile.Read("../examples/paper.yaml")
	must(b, err)
	result, err := solver.Solve(b.Context(), route, solver.Options{})
	must(b, err)
	return policystore.Solved{Route: route, Summary: result.Summary, File: result.File}
}

func BenchmarkMiss(b *testing.B) {
	here, _ := replicas(b, policystore.Options{Bytes: 1})
	_, _, err := here.Put(b.Context(), fleet, solvedPaper(b), nil)
	must(b, err)
	for b.Loop() {
		_, err := here.Policy(b.Context(), key("paper"), 0)
		must(b, err)
	}
}

// BenchmarkPreload is what a server does for a route besides solving it.
func BenchmarkPreload(b *testing.B) {
	here, there := replicas(b, policystore.Options{})
	there.Close()
	paper := solvedPaper(b)
	var ids atomic.Int64
	b.SetParallelism(32)
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		solved := paper
		for solved.Route = proto.CloneOf(paper.Route); pb.Next(); {
			solved.Route.Id = strconv.FormatInt(ids.Add(1), 10)
			_, err := here.Unchanged(b.Context(), fleet, solved.Route, nil)
			if err == nil {
				_, _, err = here.Put(b.Context(), fleet, solved, nil)
			}
			if err != nil {
				b.Error(err)
			}
		}
	})
}
