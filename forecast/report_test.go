package forecast_test

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Straight through costs 11, a detour after a adds 1, and a round trip at c adds 10.
const street = `{id: street, capacity: 10, customers: [
	{id: a, to_depot: 1, to_next: 4, pickup: {fixed: 6}},
	{id: b, to_depot: 4, to_next: 1, pickup: {fixed: 2}},
	{id: c, to_depot: 5, pickup: {fixed: 3}}]}`

// driven makes a day of lines that are each an event, with short forms for the steps of advice.
func driven(t *testing.T, day int, lines ...string) forecast.DrivenDay {
	t.Helper()
	short := strings.NewReplacer(
		"DEPOT", `steps {kind: STEP_KIND_RELOAD place: "depot"}`, "NEXT", "steps {kind: STEP_KIND_VISIT}",
		"BACK", `steps {kind: STEP_KIND_RETURN place: "c"}`, "HOME", `steps {kind: STEP_KIND_END place: "depot"}`)
	var events []*restockv1.Event
	for i, line := range lines {
		event := &restockv1.Event{}
		must(t, prototext.Unmarshal([]byte(short.Replace(line)), event))
		event.Source, event.Sequence = "driver", uint32(i+1)
		events = append(events, event)
	}
	folded := daylog.Fold(events)
	folded.Date = date(day)
	return forecast.DrivenDay{Day: folded, Events: events}
}

const (
	start   = `chosen {stops: ["a", "b", "c"]} advice {DEPOT NEXT}`
	depot   = `site_visit {site: "depot" on_board {}}`
	atA     = `visit {customer: "a" wanted {pickup: 6}} advice {DEPOT NEXT}`
	atB     = `visit {customer: "b" wanted {pickup: 2}} advice {NEXT}`
	atC     = `visit {customer: "c" wanted {pickup: 3}} advice {HOME}`
	shortC  = `visit {customer: "c" wanted {pickup: 3} handed_over {pickup: 2}} advice {DEPOT BACK HOME}`
	backAtC = `return_visit {customer: "c" handed_over {pickup: 1}}`
	ended   = "ended {}"
)

func report(t *testing.T, route *restockv1.Route, days ...forecast.DrivenDay) *restockv1.RouteResults {
	t.Helper()
	results, err := forecast.Report(t.Context(), route, days)
	must(t, err)
	return results
}

func TestADayCostsWhatWasDriven(t *testing.T) {
	for _, c := range []struct {
		name, want string
		events     []string
	}{
		{"as advised", "12 for 21, 4 of 4", []string{start, depot, atA, depot, atB, atC, depot, ended}},
		{"a detour refused", "21 for 21, 3 of 4", []string{start, depot, atA, "advice {NEXT}", atB, shortC, depot, backAtC, depot, ended}},
		{"a site unasked", "20 for 21, 3 of 4", []string{start, depot, atA, depot, atB, "advice {DEPOT NEXT}", depot, atC, depot, ended}},
		{"another load", "12 for 21, 3 of 4", []string{start, `site_visit {site: "depot" on_board {delivery: 1}}`, atA, depot, atB, atC, depot, ended}},
		{"a debt left", "11 for 11, 2 of 4", []string{start, depot, atA, atB, shortC, depot, ended}},
		{"a closed customer", "12 for 11, 4 of 4", []string{start, depot, atA, depot, `skipped {customer: "b" closed: true} advice {NEXT}`, atC, depot, ended}},
		{"a skipped customer", "11 for 11, 3 of 3", []string{start, depot, atA, `skipped {customer: "b"} advice {NEXT}`, atC, depot, ended}},
		{"an event undone", "12 for 21, 4 of 4", []string{start, depot, atA, depot, atB, depot, `replaces {source: "driver" sequence: 6}`, atC, depot, ended}},
		{"an added customer", "16 for 25, 5 of 5", []string{
			start, depot, atA, depot, atB, `placed {customer: "d" added {id: "d" to_depot: 2}} advice {NEXT}`,
			`visit {customer: "c" wanted {pickup: 3}} advice {NEXT}`, `visit {customer: "d" wanted {}} advice {HOME}`, depot, ended,
		}},
	} {
		total := report(t, parse(t, street), driven(t, 0, c.events...)).Total
		if got := fmt.Sprintf("%v for %v, %d of %d", total.Cost, total.UntilShortCost, total.Followed, total.Advised); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestResultsByWeek(t *testing.T) {
	var days []forecast.DrivenDay
	for day := 8; day >= 1; day-- {
		days = append(days, driven(t, day, start, depot, atA, depot, atB, atC, depot, ended))
	}
	days = append(days,
		driven(t, 0, `visit {customer: "a" wanted {pickup: 6}}`, ended), // imported
		driven(t, 9, start, depot, atA),
		driven(t, 10, start, depot, `visit {customer: "gone" wanted {}}`, ended))
	results := report(t, parse(t, street), days...)
	var weeks []string
	for _, week := range append(results.Weeks, results.Total) {
		weeks = append(weeks, fmt.Sprintf("%s: %d days, %.3f, %v", week.FromDate, week.Days, week.Saving, week.TooFewDays))
	}
	equal(t, strings.Join(weeks, "\n"), "2026-01-05: 6 days, 0.429, false\n2026-01-12: 2 days, 0.429, true\n2026-01-06: 8 days, 0.429, false")
	equal(t, strings.Join(results.Warnings, "\n"), `"2026-01-14" has not ended, and is left out`+"\n"+`"2026-01-15" cannot be costed: the route has no place "gone"`)
	equal(t, report(t, parse(t, street)).Total.TooFewDays, true)
}

func TestChangedStops(t *testing.T) {
	route := round(t, truck, 60, weighed)
	var days []forecast.DrivenDay
	for _, day := range scale(sampled(t, route, 84, 1), func(day, stop int) float64 {
		switch {
		case day >= 56 && stop == 4:
			return 0.5
		case day >= 56 && stop == 9:
			return 2
		case day == 80 && stop == 20:
			return 100
		}
		return 1
	}) {
		days = append(days, forecast.DrivenDay{Day: day})
	}
	changed := report(t, route, days...).ChangedStops
	if len(changed) != 2 || changed[0].Customer != "10" || changed[1].Customer != "5" {
		t.Fatalf("got %v", changed)
	}
	var sums [3]float64 // by four weeks
	for d, day := range days {
		sums[d/28] += day.Day.Visits[9].Wanted.Pickup
	}
	near(t, changed[0].Before.Pickup, (sums[0]+sums[1])/56, 1e-4)
	near(t, changed[0].Recent.Pickup, sums[2]/28, 1e-4)
}
