package storetest

import (
	"time"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
)

func testReplicas(t suite) {
	ctx, here, there := t.Context(), t.cache(), t.cache()
	putHere := func(load int) {
		_, _, err := here.Put(ctx, "north", sample.Route("a", load), nil)
		t.must(err)
	}
	seenThere := func(done func(policystore.Revision, error) bool) {
		t.Helper()
		for deadline := time.Now().Add(10 * time.Second); !done(there.Policy(ctx, key("a"), 0)); time.Sleep(5 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatal("the change did not reach the other replica")
			}
		}
	}
	putHere(10)
	seenThere(func(r policystore.Revision, err error) bool { return err == nil && sample.Load(r) == 10 })
	putHere(20)
	seenThere(func(r policystore.Revision, err error) bool { return err == nil && sample.Load(r) == 20 })

	// A driver may bring a revision that this replica has not heard of yet.
	putHere(30)
	if got, err := there.Policy(ctx, key("a"), 3); err != nil || sample.Load(got) != 30 || got.Latest != 3 {
		t.Errorf("a revision made a moment ago gave %+v, %v", got, err)
	}

	t.must(here.Delete(ctx, key("a"), nil))
	seenThere(func(_ policystore.Revision, err error) bool { return fault.RouteNotFound.Is(err) })
	if got, err := there.Policy(ctx, key("a"), 1); err != nil || sample.Load(got) != 10 || got.Latest != 0 {
		t.Errorf("a day under way on a deleted route gave %+v, %v", got, err)
	}
}

func (t suite) cache() *policystore.Cache {
	cache, err := policystore.NewCache(t.Context(), t.open().Store, policystore.Options{})
	t.must(err)
	t.Cleanup(cache.Close)
	return cache
}
