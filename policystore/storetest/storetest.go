// Package storetest is the conformance suite for implementations of [policystore.Store]
// and [policystore.Database]. The tests of the latter skip a store that is not one.
package storetest

import (
	"strconv"
	"testing"

	"github.com/restockd/restock/policystore"
)

// Opener connects to one database, anew on each call, as another server would.
type Opener func() (policystore.Store, error)

// Run runs the suite. Each test calls newDatabase once, and needs it empty.
func Run(t *testing.T, newDatabase func(*testing.T) Opener) {
	for name, test := range map[string]func(suite){
		"Revisions":           testRevisions,
		"ExpectedRevision":    testExpectedRevision,
		"FleetsAreApart":      testFleetsAreApart,
		"Prune":               testPrune,
		"Reopen":              testReopen,
		"LargeAndEmpty":       testLargeAndEmpty,
		"Pages":               testPages,
		"Search":              testSearch,
		"OddText":             testOddText,
		"Changes":             testChanges,
		"ConcurrentStarts":    testConcurrentStarts,
		"ConcurrentPuts":      testConcurrentPuts,
		"ConcurrentCondition": testConcurrentCondition,
		"FeedMissesNothing":   testFeedMissesNothing,
		"Replicas":            testReplicas,

		"ChangeTimes":               testChangeTimes,
		"DayRevisions":              testDayRevisions,
		"DayRevisionsExpire":        testDayRevisionsExpire,
		"DayRevisionsCollide":       testDayRevisionsCollide,
		"EventsAreStoredOnce":       testEventsAreStoredOnce,
		"RefusedEventsLeaveNothing": testRefusedEventsLeaveNothing,
		"LastHeard":                 testLastHeard,
		"ConcurrentEvents":          testConcurrentEvents,
		"DayQueries":                testDayQueries,
		"EraseDays":                 testEraseDays,
		"EraseCustomer":             testEraseCustomer,
		"PruneDays":                 testPruneDays,
	} {
		t.Run(name, func(t *testing.T) { test(suite{t, newDatabase(t)}) })
	}
}

type suite struct {
	*testing.T
	opener Opener
}

// handle is an open store whose errors end the test.
type handle struct {
	policystore.Store
	t suite
}

func (t suite) open() handle {
	t.Helper()
	store, err := t.opener()
	t.must(err)
	t.Cleanup(func() { _ = store.Close() })
	return handle{store, t}
}

func (t suite) must(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func key(route string) policystore.Key { return policystore.Key{Fleet: "north", Route: route} }

// put returns a write whose every part tells its version.
func put(key policystore.Key, version int) policystore.Write {
	part := func(name string) []byte { return []byte(name + strconv.Itoa(version)) }
	return policystore.Write{
		Key:     key,
		Digest:  part("digest"),
		Content: &policystore.Content{Route: part("route"), Summary: part("summary"), Policy: part("policy")},
	}
}

func deletion(key policystore.Key) policystore.Write { return policystore.Write{Key: key} }

func expecting(revision uint32, write policystore.Write) policystore.Write {
	write.Expected = &revision
	return write
}

// write checks the outcome and the latest revision afterwards.
func (h handle) write(write policystore.Write, want policystore.Outcome, latest uint32) {
	h.t.Helper()
	head, outcome, err := h.Write(h.t.Context(), write)
	h.t.must(err)
	stored, err := h.Head(h.t.Context(), write.Key)
	h.t.must(err)
	if outcome != want || head.Latest() != latest || stored.Latest() != latest {
		h.t.Fatalf("outcome %d at revision %d (%d stored), want outcome %d at %d", outcome, head.Latest(), stored.Latest(), want, latest)
	}
}

const absent = -1

// holds checks which version a revision holds, and returns its record.
func (h handle) holds(key policystore.Key, revision uint32, version int) *policystore.Record {
	h.t.Helper()
	_, got, err := h.Read(h.t.Context(), key, revision)
	h.t.must(err)
	want := put(key, version).Content
	if (got == nil) != (version == absent) || got != nil &&
		(string(got.Route) != string(want.Route) || string(got.Summary) != string(want.Summary) || string(got.Policy) != string(want.Policy)) {
		h.t.Fatalf("revision %d of %v is %+v, want version %d", revision, key, got, version)
	}
	return got
}
