package forecast_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

func parse(t testing.TB, yaml string) *restockv1.Route {
	t.Helper()
	route, err := routefile.Parse("", []byte(yaml))
	must(t, err)
	return route
}

// round is a route that learns, whose customers "1", "2" and so on all have the same laws.
func round(t testing.TB, vehicle string, customers int, written string) *restockv1.Route {
	t.Helper()
	var yaml strings.Builder
	fmt.Fprintf(&yaml, "id: round\nlearn: true\n%s\ncustomers:\n", vehicle)
	for i := range customers {
		next := "to_next: 2, "
		if i+1 == customers {
			next = ""
		}
		fmt.Fprintf(&yaml, "- {id: '%d', to_depot: %d, %s%s}\n", i+1, 4+min(i%8, 8-i%8), next, written)
	}
	return parse(t, yaml.String())
}

// date counts days from a Monday.
func date(day int) string {
	return time.Date(2026, 1, 5+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

// sampled draws days from a route's laws.
func sampled(t testing.TB, truth *restockv1.Route, count int, seed uint64) []*restockv1.Day {
	t.Helper()
	sampler, err := simulate.NewSampler(truth)
	must(t, err)
	days := make([]*restockv1.Day, count)
	for d := range days {
		days[d] = &restockv1.Day{Date: date(d)}
		for i, wanted := range sampler.Amounts(seed, uint64(d)) {
			days[d].Visits = append(days[d].Visits, &restockv1.Visit{Customer: truth.Customers[i].Id, Wanted: wanted})
		}
	}
	return days
}

// scale multiplies each pickup by a factor, given its day and its customer's position.
func scale(days []*restockv1.Day, factor func(day, stop int) float64) []*restockv1.Day {
	for d, day := range days {
		for i, visit := range day.Visits {
			visit.Wanted.Pickup *= factor(d, i)
		}
	}
	return days
}

func when(holds bool, factor float64) float64 {
	if holds {
		return factor
	}
	return 1
}

// planned returns a plan that the solver accepts.
func planned(t testing.TB, route *restockv1.Route, day int, past []*restockv1.Day, request *restockv1.PlanDayRequest) *forecast.Plan {
	t.Helper()
	f, err := forecast.New(route, date(day), past)
	must(t, err)
	plan, err := f.Plan(request)
	must(t, err)
	must(t, solver.Check(plan.Route))
	return plan
}

// meanPickup is that of a plan's customers from one position up to another.
func meanPickup(plan *forecast.Plan, from, to int) (mean float64) {
	for _, customer := range plan.Route.Customers[from:to] {
		mean += laws.Mean(customer.Pickup) / float64(to-from)
	}
	return mean
}

func pickups(amount float64, customers ...string) (visits []*restockv1.Visit) {
	for _, id := range customers {
		visits = append(visits, &restockv1.Visit{Customer: id, Wanted: &restockv1.Amounts{Pickup: amount}})
	}
	return visits
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// near allows a share of the wanted value.
func near(t testing.TB, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("got %v, want %v within %v %%", got, want, 100*share)
	}
}

func refused(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}
