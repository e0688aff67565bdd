package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func wantRefusal(t *testing.T, err error, kind fault.Kind, field, cause string) {
	t.Helper()
	if !kind.Is(err) || fault.From(err).Field != field || !strings.HasPrefix(err.Error(), field+": ") || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want %s naming %s and %q", err, kind.Reason, field, cause)
	}
}

func TestBadRoutes(t *testing.T) {
	const one = `"customers": [{"to_depot": 1}]`
	for _, c := range []struct{ route, field, cause string }{
		{`"capacity": 5`, "customers", "at least one"},
		{one, "capacity", "required"},
		{`"capacity": -5, ` + one, "capacity", "above 0"},
		{`"capacity": "NaN", ` + one, "capacity", "not a finite number"},
		{`"capacity": 1e300, ` + one, "capacity", "1e+15"},
		{`"capacity": 5, "step": 0, ` + one, "step", "above 0"},
		{`"capacity": 5, "reload_cost": -1, ` + one, "reload_cost", "negative"},
		{`"capacity": 5, "id": "a\nb", ` + one, "id", "control character"},
		{`"capacity": 5, "name": "` + strings.Repeat("n", 257) + `", ` + one, "name", "limit is 256"},
		{`"capacity": 5, "sites": [{"name": "Yard"}], ` + one, "sites[0].id", "required"},
		{`"capacity": 5, "sites": [{"id": "a"}, {"id": "a"}], ` + one, "sites[1].id", "sites[0]"},
		{`"capacity": 5, "sites": [{"id": "a", "location": {"lat": 91}}], ` + one, "sites[0].location.lat", "-90 to 90"},
		{`"capacity": 5, "customers": [{}]`, "customers[0].to_depot", "never taken as 0"},
		{`"capacity": 5, "customers": [{"to_depot": 1}, {"to_depot": 1}]`, "customers[0].to_next", "never taken as 0"},
		{`"capacity": 5, "customers": [{"id": "2", "to_depot": 1, "to_next": 1}, {"to_depot": 1}]`, "customers[1].id", "customers[0]"},
	} {
		wantRefusal(t, solver.Check(parseRoute(t, "{"+c.route+"}")), fault.InvalidRoute, c.field, c.cause)
	}
	wantRefusal(t, solver.Check(nil), fault.InvalidRoute, "route", "required")
}

func TestBadCustomers(t *testing.T) {
	for _, c := range []struct{ customer, field, cause string }{
		{`"id": "depot"`, "id", "reserved"},
		{`"to_next": 3`, "to_next", "last customer"},
		{`"from_depot": -1`, "from_depot", "negative"},
		{`"from_depot": "Infinity"`, "from_depot", "not a finite number"},
		{`"detour": {"cost": 1}`, "detour.site", "required"},
		{`"round_trip": {"site": "tip"}`, "round_trip.cost", "required"},
		{`"correlation": 1`, "correlation", "below 1"},
		{`"correlation": "NaN"`, "correlation", "NaN"},
		{`"joint": [{"delivery": 1}], "pickup": {"fixed": 1}`, "joint", "instead of"},
		{`"joint": [{"delivery": 1}, {"pickup": -1}]`, "joint[1].pickup", "negative"},
		{`"joint": [{"delivery": 1, "weight": 0}]`, "joint", "every weight is 0"},
		{`"pickup": {"max": 3}`, "pickup", "needs one of"},
		{`"pickup": {"fixed": -1}`, "pickup.fixed", "negative"},
		{`"pickup": {"fixed": 1, "zero_probability": 1.5}`, "pickup.zero_probability", "0 to 1"},
		{`"pickup": {"poisson": {"mean": 1}, "max": 0}`, "pickup.max", "above 0"},
		{`"delivery": {"table": {}}`, "delivery.table.values", "at least one"},
		{`"delivery": {"table": {"values": [1, "NaN"]}}`, "delivery.table.values[1]", "finite"},
		{`"delivery": {"table": {"values": [1, 2], "weights": [1]}}`, "delivery.table.weights", "1 for 2"},
		{`"delivery": {"table": {"values": [1], "weights": [-1]}}`, "delivery.table.weights[0]", "negative"},
		{`"delivery": {"table": {"values": [1], "weights": [0]}}`, "delivery.table.weights", "every weight is 0"},
		{`"delivery": {"uniform": {"low": 2, "high": 2}}`, "delivery.uniform.high", "above low"},
		{`"delivery": {"uniform": {"low": 6, "high": 7}}`, "delivery.uniform", "above its max of 5"},
		{`"delivery": {"normal": {"mean": 2}}`, "delivery.normal.sd", "required"},
		{`"delivery": {"normal": {"mean": 2000, "sd": 10}}`, "delivery.normal", "check the units"},
		{`"delivery": {"lognormal": {"mean": 0, "sd": 1}}`, "delivery.lognormal.mean", "above 0"},
		{`"delivery": {"gamma": {"shape": 2, "sd": 1}}`, "delivery.gamma", "either"},
		{`"delivery": {"gamma": {"shape": 2, "rate": 0}}`, "delivery.gamma.rate", "above 0"},
		{`"delivery": {"poisson": {}}`, "delivery.poisson.mean", "required"},
		{`"delivery": {"poisson": {"mean": 900}}`, "delivery.poisson", "above its max"},
		{`"delivery": {"binomial": {"probability": 0.5}}`, "delivery.binomial.trials", "required"},
		{`"delivery": {"binomial": {"trials": 2, "probability": 2}}`, "delivery.binomial.probability", "0 to 1"},
		{`"delivery": {"negative_binomial": {"mean": 4, "sd": 2}}`, "delivery.negative_binomial.sd", "above the mean"},
	} {
		route := parseRoute(t, `{"capacity": 5, "customers": [{"to_depot": 1, `+c.customer+`}]}`)
		wantRefusal(t, solver.Check(route), fault.InvalidRoute, "customers[0]."+c.field, c.cause)
	}
}

func TestBadOptions(t *testing.T) {
	for field, options := range map[string]solver.Options{
		"step": {Step: math.NaN()}, "quadrature": {Quadrature: "simpson"}, "algorithm": {Algorithm: "magic"}, "workers": {Workers: -1},
	} {
		_, err := solver.Prepare(readRoute(t, casesDir, "paper"), options)
		wantRefusal(t, err, fault.InvalidRequest, field, "must")
	}
	_, err := solver.Prepare(readRoute(t, casesDir, "spiky"), solver.Options{Quadrature: solver.Density})
	wantRefusal(t, err, fault.InvalidRoute, "customers[0].delivery", "infinite at zero")
}

func TestLimits(t *testing.T) {
	const both = `"delivery": {"uniform": {"low": 0, "high": 6}}, "pickup": {"uniform": {"low": 0, "high": 6}}`
	for _, c := range []struct {
		route        *restockv1.Route
		options      solver.Options
		field, cause string
	}{
		{repeated(t, solver.MaxCustomers+1, `"capacity": 6`, both), solver.Options{}, "customers", "limit is 5000"},
		{repeated(t, 2, `"capacity": 6, "step": 0.001`, both), solver.Options{}, "step", "limit for this kind of route is 2000"},
		{repeated(t, 2, `"capacity": 6`, `"pickup": {"fixed": 1}`), solver.Options{Step: 1e-300}, "step", "is 200000"},
		{repeated(t, 500, `"capacity": 6`, both), solver.Options{Step: 0.003}, "step", "operations"},
		{repeated(t, 1, `"capacity": 6`, `"delivery": {"fixed": 600}, "pickup": {"fixed": 600}`), solver.Options{Step: 0.06}, "step", "memory"},
		{repeated(t, 8, `"capacity": 6`, both), solver.Options{Step: 0.01, Algorithm: solver.Plain}, "step", "too fine for the plain"},
		{repeated(t, 1, `"capacity": 6`, `"pickup": {"fixed": 601}`), solver.Options{}, "customers[0].pickup.fixed", "100 times the capacity"},
		{repeated(t, 1, `"capacity": 6`, `"pickup": {"normal": {"mean": 600, "sd": 9}, "max": 1e9}`), solver.Options{}, "customers[0].pickup", "100 times"},
	} {
		_, err := solver.Prepare(c.route, c.options)
		wantRefusal(t, err, fault.RouteTooLarge, c.field, c.cause)
	}
	longest := repeated(t, solver.MaxCustomers, `"capacity": 12`, `"delivery": {"poisson": {"mean": 2}}, "pickup": {"poisson": {"mean": 2}}`)
	if summary := solve(t, longest, solver.Options{}).Summary; summary.Step != 1 || summary.CustomerCount != solver.MaxCustomers {
		t.Errorf("the longest route gave %v", summary)
	}
}

// endsAfter is a context that is cancelled once it has been asked some times.
type endsAfter struct {
	context.Context
	asks atomic.Int64
}

func (c *endsAfter) Err() error {
	if c.asks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestASolveStopsWhenCancelled(t *testing.T) {
	for name, options := range map[string]solver.Options{
		"paper": {Step: 0.01, Workers: 2}, "bins": {}, "crates": {Algorithm: solver.Plain}, "cylinders": {Algorithm: solver.Walk},
	} {
		ctx := &endsAfter{Context: t.Context()}
		ctx.asks.Store(10)
		if result, err := solver.Solve(ctx, readRoute(t, casesDir, name), options); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v and %v", name, result, err)
		}
	}
}

// FuzzSolve feeds in routes as the server gets them. One that is accepted must solve to a finite cost.
func FuzzSolve(f *testing.F) {
	for _, name := range []string{"paper", "oversize", "paired", "cylinders", "building-sites", "fruit", "two-sites"} {
		route := readRoute(f, casesDir, name)
		route.Customers = route.Customers[len(route.Customers)-2:]
		data, err := proto.Marshal(route)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data, uint8(len(name)))
	}
	f.Fuzz(func(t *testing.T, data []byte, levels uint8) {
		route := new(restockv1.Route)
		if proto.Unmarshal(data, route) != nil {
			return
		}
		plan, err := solver.Prepare(route, solver.Options{})
		if err == nil && plan.Work() > 1e8 {
			plan, err = solver.Prepare(route, solver.Options{Step: route.Capacity / float64(1+levels%40)})
		}
		if err != nil || plan.Work() > 1e8 {
			if err != nil && !fault.InvalidRoute.Is(err) && !fault.RouteTooLarge.Is(err) {
				t.Fatalf("%v: %v", route, err)
			}
			return
		}
		result, err := plan.Solve(t.Context())
		if err != nil || result.Summary.ExpectedCost < 0 {
			t.Fatalf("%v: %v, %v", route, result, err)
		}
	})
}

func TestExtremeParametersAreSolvedOrRefused(t *testing.T) {
	values := []float64{1e-15, 1e-7, 0.02, 1, 30, 1e7, 1e15}
	for _, law := range []string{
		`"uniform": {"low": %v, "high": %v}`, `"normal": {"mean": %v, "sd": %v}`, `"lognormal": {"mean": %v, "sd": %v}`,
		`"gamma": {"mean": %v, "sd": %v}`, `"gamma": {"shape": %v, "rate": %v}`, `"negative_binomial": {"mean": %v, "sd": %v}`,
		`"poisson": {"mean": %v}, "max": %v`,
	} {
		for i := range len(values) * len(values) {
			written := "{" + fmt.Sprintf(law, values[i/len(values)], values[i%len(values)]) + "}"
			route := repeated(t, 2, `"capacity": 10`, `"delivery": `+written+`, "pickup": `+written+`, "correlation": 0.5`)
			result, err := solver.Solve(t.Context(), route, solver.Options{Step: 1})
			// The legs alone cost 47, and each of two stops can add some trips of about 42.
			if fault.InvalidRoute.Is(err) || fault.RouteTooLarge.Is(err) {
				continue
			} else if err != nil || !(result.Summary.ExpectedCost >= 47-1e-6 && result.Summary.ExpectedCost <= 500) {
				t.Errorf("%s: %v, %v", written, result, err)
			}
		}
	}
}
