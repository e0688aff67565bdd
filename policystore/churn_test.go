package policystore_test

import (
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
)

// Two replicas with room for a few routes put, delete and read at random.
func TestReplicasAgreeAfterChurn(t *testing.T) {
	t.Parallel()
	const routes = 8
	here, there := replicas(t, policystore.Options{Bytes: 48 << 10})
	var loads sync.Map // By route and revision.
	same := func(id string, revision uint32, load int) {
		if first, _ := loads.LoadOrStore([2]any{id, revision}, load); first != load {
			t.Errorf("revision %d of %s had the loads %d and %d", revision, id, first, load)
		}
	}
	var callers sync.WaitGroup
	for caller := range 16 {
		r := []replica{here, there}[caller%2]
		callers.Go(func() {
			for range 150 {
				id, load := strconv.Itoa(rand.IntN(routes)), rand.IntN(1000)
				switch rand.IntN(10) {
				case 0:
					_ = r.Delete(t.Context(), key(id), nil)
				case 1, 2:
					summary, _, err := r.Put(t.Context(), fleet, sample.Route(id, load), nil)
					if err != nil {
						t.Error(err)
						return
					}
					same(id, summary.Revision, load)
					if got, err := r.Policy(t.Context(), key(id), 0); err == nil && got.Number < summary.Revision {
						t.Errorf("revision %d was put, and then %d served", summary.Revision, got.Number)
					}
				default:
					if got, err := r.Policy(t.Context(), key(id), rand.Uint32N(3)); err == nil {
						same(id, got.Number, sample.Load(got))
					}
				}
			}
		})
	}
	callers.Wait()
	for i := range routes {
		route := key(strconv.Itoa(i))
		head, err := here.Head(t.Context(), route)
		must(t, err)
		for _, r := range []replica{here, there} {
			eventually(t, "a replica serves what is stored", func() bool {
				got, err := r.Policy(t.Context(), route, 0)
				return got.Number == head.Latest() && (err == nil || fault.RouteNotFound.Is(err))
			})
		}
	}
}
