package solver_test

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

var update = flag.Bool("update", false, "rewrite testdata/policies.sum")

// scaled returns a route with the named fields multiplied, wherever they stand.
func scaled(t *testing.T, route *restockv1.Route, factor float64, fields ...protoreflect.Name) *restockv1.Route {
	route = proto.CloneOf(route)
	err := protorange.Range(route.ProtoReflect(), func(path protopath.Values) error {
		last := path.Index(-1)
		field := last.Step.FieldDescriptor()
		switch {
		case field == nil || !slices.Contains(fields, field.Name()) || field.Kind() != protoreflect.DoubleKind:
		case field.IsList():
			for list, i := last.Value.List(), 0; i < list.Len(); i++ {
				list.Set(i, protoreflect.ValueOf(list.Get(i).Float()*factor))
			}
		default:
			path.Index(-2).Value.Message().Set(field, protoreflect.ValueOf(last.Value.Float()*factor))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return route
}

func sameTables(t *testing.T, a, b *solver.Result) {
	t.Helper()
	x, y := proto.CloneOf(a.Policy.File()), b.Policy.File()
	x.Capacity, x.ExpectedCost = y.Capacity, y.ExpectedCost
	if !proto.Equal(x, y) {
		t.Errorf("the tables differ:\n%v\n%v", x, y)
	}
}

func TestScalingCostsScalesTheCost(t *testing.T) {
	forRandomRoutes(t, 100, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		factor, options := []float64{1e-6, 0.37, 3600}[random.IntN(3)], solver.Options{Step: 0.25}
		before := solve(t, route, options)
		after := solve(t, scaled(t, route, factor, "to_depot", "from_depot", "to_next", "cost", "reload_cost"), options)
		if got, want := after.Summary.ExpectedCost, factor*before.Summary.ExpectedCost; !(relativeError(got, want) <= 2e-9) {
			t.Errorf("the cost is %v, want %v", got, want)
		}
		sameTables(t, before, after)
	})
}

func TestScalingQuantitiesScalesTheLoads(t *testing.T) {
	forRandomRoutes(t, 200, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		for _, customer := range route.Customers { // counts have a unit of their own
			for _, law := range []*restockv1.Law{customer.Delivery, customer.Pickup} {
				if law.GetPoisson() != nil || law.GetNegativeBinomial() != nil {
					law.Kind = &restockv1.Law_Fixed{Fixed: 1}
				}
			}
		}
		factor := []float64{0.001, 0.37, 2204.6}[random.IntN(3)]
		before := solve(t, route, solver.Options{Step: 0.25})
		after := solve(t, scaled(t, route, factor, "capacity", "max", "fixed", "values", "low", "high", "mean", "sd", "delivery", "pickup"),
			solver.Options{Step: 0.25 * factor})
		if got, want := after.Summary.ExpectedCost, before.Summary.ExpectedCost; !(relativeError(got, want) <= 2e-9) {
			t.Errorf("the cost is %v, want %v", got, want)
		}
		if got, want := after.Summary.InitialLoad, factor*before.Summary.InitialLoad; !(relativeError(got, want) <= 1e-12) {
			t.Errorf("the first load is %v, want %v", got, want)
		}
		sameTables(t, before, after)
	})
}

func TestAPolicySurvivesItsFile(t *testing.T) {
	forRandomRoutes(t, 100, generator{}, func(t *testing.T, route *restockv1.Route, _ *rand.Rand) {
		untouched := proto.CloneOf(route)
		result := solve(t, route, solver.Options{Step: 0.5})
		decoded, err := policy.Decode(result.File)
		if err != nil {
			t.Fatal(err)
		}
		sameActions(t, result, &solver.Result{Policy: decoded, Summary: result.Summary}, true)
		if again, err := decoded.Encode(); err != nil || !bytes.Equal(again, result.File) {
			t.Errorf("encoding it again gives other bytes: %v", err)
		}
		if !proto.Equal(route, untouched) {
			t.Error("solving changed the route")
		}
	})
}

func TestCoresDoNotChangeThePolicy(t *testing.T) {
	for name, step := range map[string]float64{"paper": 0.02, "delivery-only": 0.02} {
		route := readRoute(t, casesDir, name)
		one, many := solve(t, route, solver.Options{Step: step, Workers: 1}), solve(t, route, solver.Options{Step: step, Workers: 5})
		if !bytes.Equal(one.File, many.File) {
			t.Errorf("%s: five workers make another policy than one", name)
		}
	}
}

// CI runs this with vector code and without. A deliberate change to the tables needs -update.
func TestEveryProcessorMakesTheSamePolicies(t *testing.T) {
	const path = "testdata/policies.sum"
	var got strings.Builder
	for _, name := range slices.Sorted(maps.Keys(readExpectations(t, casesDir))) {
		file, err := solve(t, readRoute(t, casesDir, name), solver.Options{}).Policy.EncodeFor(1)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&got, "%x %s\n", sha256.Sum256(file), name)
	}
	if *update {
		if err := os.WriteFile(path, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.Fields(string(want)), strings.Fields(got.String())); diff != "" {
		t.Error(diff)
	}
}
