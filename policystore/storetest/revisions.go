package storetest

import (
	"bytes"
	"crypto/rand"
	"math"
	"time"

	"github.com/restockd/restock/policystore"
)

const applied = policystore.Applied

func testRevisions(t suite) {
	store, a := t.open(), key("a")
	store.holds(a, 0, absent)
	store.write(deletion(a), policystore.Missing, 0)
	store.write(put(a, 10), applied, 1)
	store.write(put(a, 10), policystore.Unchanged, 1)
	store.write(put(a, 20), applied, 2)
	store.write(put(a, 10), applied, 3)
	if latest := store.holds(a, 0, 10); latest.Revision != 3 || !latest.Retired.IsZero() {
		t.Errorf("the latest is %+v", latest)
	}
	store.holds(a, 2, 20)
	store.holds(a, 4, absent)
	store.holds(a, math.MaxUint32, absent)

	store.write(deletion(a), applied, 0)
	store.write(deletion(a), policystore.Missing, 0)
	store.holds(a, 0, absent)
	if store.holds(a, 3, 10).Retired.IsZero() {
		t.Error("a deleted revision is not retired")
	}
	store.write(put(a, 10), applied, 4)
}

func testExpectedRevision(t suite) {
	store, a := t.open(), key("a")
	store.write(expecting(1, put(a, 10)), policystore.Conflict, 0)
	store.write(expecting(0, put(a, 10)), applied, 1)
	store.write(expecting(0, put(a, 10)), policystore.Conflict, 1)
	store.write(expecting(1, put(a, 10)), policystore.Unchanged, 1)
	store.write(expecting(1, put(a, 20)), applied, 2)
	store.write(expecting(1, deletion(a)), policystore.Conflict, 2)
	store.write(expecting(2, deletion(a)), applied, 0)
	store.write(expecting(2, put(a, 30)), policystore.Conflict, 0)
	store.write(expecting(0, put(a, 30)), applied, 3)
}

func testFleetsAreApart(t suite) {
	store, north, south := t.open(), key("a"), policystore.Key{Fleet: "south", Route: "a"}
	store.write(put(north, 10), applied, 1)
	store.holds(south, 1, absent)
	store.write(deletion(south), policystore.Missing, 0)
	store.lists("south", "", "", 10)
	store.changed("south", 0, 10)
	store.write(put(south, 20), applied, 1)
	store.write(deletion(south), applied, 0)
	if !store.holds(north, 0, 10).Retired.IsZero() {
		t.Error("a delete in one fleet retired a revision in another")
	}
}

func testPrune(t suite) {
	store, kept, gone := t.open(), key("kept"), key("gone")
	instant := func() time.Time {
		time.Sleep(2 * time.Millisecond)
		defer time.Sleep(2 * time.Millisecond)
		return time.Now()
	}
	store.write(put(kept, 1), applied, 1)
	store.write(put(gone, 1), applied, 1)
	beforeRetiring := instant()
	store.write(put(kept, 2), applied, 2)
	store.write(deletion(gone), applied, 0)
	afterRetiring := instant()

	t.must(store.Prune(t.Context(), beforeRetiring))
	store.holds(kept, 1, 1)
	store.holds(gone, 1, 1)
	t.must(store.Prune(t.Context(), afterRetiring))
	store.holds(kept, 1, absent)
	store.holds(gone, 1, absent)
	store.holds(kept, 0, 2)
	store.write(put(gone, 1), applied, 2)
}

func testReopen(t suite) {
	store, a := t.open(), key("a")
	store.write(put(a, 10), applied, 1)
	store.write(deletion(a), applied, 0)
	t.must(store.Close())
	if _, _, err := store.Write(t.Context(), put(a, 20)); err == nil {
		t.Error("a closed store took a write")
	}
	store = t.open()
	store.holds(a, 1, 10)
	store.write(put(a, 10), applied, 2)
}

func testLargeAndEmpty(t suite) {
	store := t.open()
	write := policystore.Write{Key: key("a"), Content: &policystore.Content{Policy: make([]byte, 5<<20)}}
	_, _ = rand.Read(write.Content.Policy)
	store.write(write, applied, 1)
	_, got, err := store.Read(t.Context(), write.Key, 1)
	t.must(err)
	if !bytes.Equal(got.Policy, write.Content.Policy) || len(got.Route)+len(got.Summary) != 0 {
		t.Error("the content came back changed")
	}
}
