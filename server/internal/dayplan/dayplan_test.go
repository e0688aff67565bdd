package dayplan

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/sqlite"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/pool"
)

func TestAPlanOutlastsItsDate(t *testing.T) {
	now := time.Date(2026, 1, 5, 23, 59, 0, 0, time.UTC)
	for date, want := range map[string]string{
		"2020-07-01": "2026-01-08", "2026-01-05": "2026-01-08", "2026-01-06": "2026-01-09", "9999-01-01": "2026-02-05",
	} {
		planned, _ := time.Parse(time.DateOnly, date)
		if got := expiryOf(planned, now).Format(time.DateTime); got != want+" 00:00:00" {
			t.Errorf("a plan for %s expires %s, want %s", date, got, want)
		}
	}
}

// flakyJournal is empty, or away.
type flakyJournal struct{ err error }

func (j *flakyJournal) Past(context.Context, policystore.Key, string, int) ([]*restockv1.Day, error) {
	return nil, j.err
}

func (j *flakyJournal) PastVersion(context.Context, policystore.Key, string, int) (uint64, error) {
	return 0, j.err
}

func TestADayIsPlannedWhileTheJournalIsAway(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, key := t.Context(), policystore.Key{Fleet: "north", Route: "a"}
	store, err := sqlite.Open(ctx, filepath.Join(t.TempDir(), "restock.db"))
	must(err)
	defer store.Close()
	routes, err := policystore.NewCache(ctx, store, policystore.Options{})
	must(err)
	defer routes.Close()
	workers := pool.New(pool.Options{Workers: 1, Bytes: 1 << 30, Timeout: time.Minute, Decisions: func() uint64 { return 0 }})
	route := &restockv1.Route{Id: "a", Capacity: 5, Learn: true, Customers: []*restockv1.Customer{{ToDepot: new(3.0), Delivery: laws.Fixed(2)}}}
	solved, err := workers.Solve(ctx, route)
	must(err)
	_, _, err = routes.Put(ctx, key.Fleet, policystore.Solved{Route: route, Summary: solved.Summary, File: solved.File}, nil)
	must(err)

	journal := new(flakyJournal)
	planner := New(routes, journal, slog.New(slog.DiscardHandler))
	for _, journal.err = range []error{errors.New("locked"), nil} {
		plan, err := planner.Plan(ctx, workers, key, &restockv1.PlanDayRequest{Date: "2026-01-05"})
		must(err)
		if slices.Contains(plan.Summary.Warnings, journalAway) != (journal.err != nil) || plan.Summary.ExpectedCost != 6 {
			t.Errorf("with the journal's error %v: %v", journal.err, plan)
		}
	}
}
