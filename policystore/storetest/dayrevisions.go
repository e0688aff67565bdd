package storetest

import (
	"time"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
)

func testDayRevisions(t suite) {
	ctx, d, here, there := t.Context(), t.database(), t.cache(), t.cache()
	_, _, err := here.Put(ctx, "north", sample.Route("c", 10), nil)
	t.must(err)
	before, err := d.Sequence(ctx)
	t.must(err)

	derived, soon := sample.Route("c", 20), time.Now().Add(time.Hour).Truncate(time.Second)
	if found, err := there.FindDay(ctx, "north", derived.Route, soon); found != nil || err != nil {
		t.Fatalf("before it was put, found %v, %v", found, err)
	}
	first, err := here.PutDay(ctx, "north", derived, soon)
	t.must(err)
	number := first.Summary.Revision
	second, err := there.PutDay(ctx, "north", derived, soon.Add(-time.Minute))
	t.must(err)
	later, err := there.FindDay(ctx, "north", derived.Route, soon.Add(time.Hour))
	t.must(err)
	if !policystore.IsDayRevision(number) || second.Summary.Revision != number || later.Summary.Revision != number ||
		!second.Expires.Equal(soon) || !later.Expires.Equal(soon.Add(time.Hour)) {
		t.Errorf("one plan became %v, %v and %v", first, second, later)
	}
	if got, err := t.cache().Policy(ctx, key("c"), number); err != nil || sample.Load(got) != 20 || got.Latest != 1 {
		t.Errorf("another replica gave %+v, %v", got, err)
	}

	if got, err := here.Policy(ctx, key("c"), 0); err != nil || got.Number != 1 {
		t.Errorf("the latest is %+v, %v", got, err)
	}
	if changes, err := d.Changes(ctx, "", before, 1); len(changes) > 0 || err != nil {
		t.Errorf("watches are told of %v, %v", changes, err)
	}
	if summary, _, err := here.Put(ctx, "north", derived, nil); summary.GetRevision() != 2 {
		t.Errorf("the next put gave %v, %v", summary, err)
	}
	if _, err := here.Policy(ctx, policystore.Key{Fleet: "south", Route: "c"}, number); !fault.RouteNotFound.Is(err) {
		t.Errorf("another fleet got %v", err)
	}
}

func testDayRevisionsExpire(t suite) {
	ctx, d, here, there := t.Context(), t.database(), t.cache(), t.cache()
	derived, gone := sample.Route("a", 20), time.Now().Add(-time.Second)
	expired, err := here.PutDay(ctx, "north", derived, gone)
	t.must(err)
	number := expired.Summary.Revision
	if _, err := here.Policy(ctx, key("a"), number); !fault.RevisionNotFound.Is(err) {
		t.Errorf("an expired revision gave %v", err)
	}
	_, err = there.FindDay(ctx, "north", derived.Route, time.Now().Add(time.Hour))
	t.must(err)
	other, err := here.PutDay(ctx, "north", sample.Route("a", 30), gone)
	t.must(err)
	t.must(d.Prune(ctx, gone.Add(-time.Hour)))
	if got, err := here.Policy(ctx, key("a"), number); err != nil || sample.Load(got) != 20 {
		t.Errorf("once prolonged by another replica, it gave %+v, %v", got, err)
	}
	if _, record, err := d.Read(ctx, key("a"), other.Summary.Revision); record != nil || err != nil {
		t.Errorf("pruning left %v, %v", record, err)
	}
}

func testDayRevisionsCollide(t suite) {
	ctx, d, cache := t.Context(), t.database(), t.cache()
	derived, until := sample.Route("a", 20), time.Now().Add(time.Hour)
	// The same route has the same number in every fleet, which shows the one to take first.
	elsewhere, err := cache.PutDay(ctx, "south", derived, until)
	t.must(err)
	taken := elsewhere.Summary.Revision
	_, _, err = d.WriteDayRevision(ctx, key("a"), policystore.Record{Content: *put(key("a"), 7).Content, Revision: taken, Expires: until})
	t.must(err)

	stored, err := cache.PutDay(ctx, "north", derived, until)
	t.must(err)
	found, err := cache.FindDay(ctx, "north", derived.Route, until)
	if found == nil || stored.Summary.Revision == taken || found.Summary.Revision != stored.Summary.Revision {
		t.Errorf("with %d taken, it was stored as %v and found as %v, %v", taken, stored, found, err)
	}
	handle{d, t}.holds(key("a"), taken, 7)
}

func testChangeTimes(t suite) {
	ctx, d := t.Context(), t.database()
	t.must(d.Probe(ctx))
	heads, err := d.Changes(ctx, "", 0, 9)
	t.must(err)
	if sequence, err := d.Sequence(ctx); len(heads) != 3 || sequence != heads[2].Sequence {
		t.Fatalf("after three puts and a probe the sequence is %d, %v", sequence, err)
	}
	handle{d, t}.write(put(key("a"), 2), policystore.Applied, 2)
	for _, head := range heads {
		if got, err := d.ChangeTime(ctx, head.Sequence); !got.Equal(head.Time) {
			t.Errorf("change %d was made at %v, not %v, %v", head.Sequence, head.Time, got, err)
		}
	}
}
