package storetest

import (
	"strconv"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/policystore"
)

func atOnce(count int, work func(i int) error) error {
	var group errgroup.Group
	for i := range count {
		group.Go(func() error { return work(i) })
	}
	return group.Wait()
}

func testConcurrentStarts(t suite) {
	const servers = 8
	t.must(atOnce(servers, func(i int) error {
		store, err := t.opener()
		if err != nil {
			return err
		}
		defer store.Close()
		_, _, err = store.Write(t.Context(), put(key("a"), i))
		return err
	}))
	t.open().write(put(key("a"), servers), applied, servers+1)
}

func testConcurrentPuts(t suite) {
	stores := []handle{t.open(), t.open(), t.open()}
	revisions := make([]uint32, 300)
	t.must(atOnce(len(revisions), func(i int) error {
		head, _, err := stores[i%len(stores)].Write(t.Context(), put(key("a"), i))
		revisions[i] = head.Revision
		return err
	}))
	// Each holds its own version, so none is shared; none is above the count, so none is skipped.
	for version, revision := range revisions {
		stores[0].holds(key("a"), revision, version)
		if int(revision) > len(revisions) {
			t.Fatalf("%d puts made revision %d", len(revisions), revision)
		}
	}
	t.must(stores[0].Prune(t.Context(), time.Now().Add(time.Hour)))
	for _, revision := range revisions {
		if int(revision) < len(revisions) {
			stores[1].holds(key("a"), revision, absent)
		}
	}
}

func testConcurrentCondition(t suite) {
	stores := []handle{t.open(), t.open(), t.open()}
	var winners atomic.Int32
	t.must(atOnce(60, func(i int) error {
		_, outcome, err := stores[i%len(stores)].Write(t.Context(), expecting(0, put(key("a"), i)))
		if outcome == policystore.Applied {
			winners.Add(1)
		}
		return err
	}))
	if winners.Load() != 1 {
		t.Errorf("%d conditional puts won", winners.Load())
	}
}

// A reader on the heels of several writers never looks back, so it would miss a
// change that became visible after a later one.
func testFeedMissesNothing(t suite) {
	const writers, each = 12, 25
	stores, reader := []handle{t.open(), t.open(), t.open(), t.open()}, t.open()
	written := make(chan error, 1)
	go func() {
		written <- atOnce(writers, func(w int) (err error) {
			for i := 0; i < each && err == nil; i++ {
				_, _, err = stores[w%len(stores)].Write(t.Context(), put(key(strconv.Itoa(w*each+i)), 1))
			}
			return err
		})
	}()
	var cursor int64
	seen := make(map[string]bool)
	for last := false; !last; {
		last = len(written) > 0
		heads, err := reader.Changes(t.Context(), "", cursor, writers*each)
		t.must(err)
		for _, head := range heads {
			seen[head.Route], cursor = true, head.Sequence
		}
	}
	t.must(<-written)
	if len(seen) != writers*each {
		t.Errorf("the feed showed %d of %d routes", len(seen), writers*each)
	}
}
