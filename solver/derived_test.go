package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func derive(t *testing.T, route *restockv1.Route, day roads.Day) *solver.Result {
	t.Helper()
	m, err := roads.New(route)
	if err != nil {
		t.Fatal(err)
	}
	derived, _, err := m.Derive(day)
	if err != nil {
		t.Fatal(err)
	}
	return solve(t, derived, solver.Options{})
}

func TestTheWholeRouteDerivedIsTheRoute(t *testing.T) {
	forRandomRoutes(t, 100, generator{whole: true}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		if random.IntN(2) == 0 {
			addSites(route, random)
		}
		var day roads.Day
		for _, stop := range checkedStops(t, route) {
			day.Stops = append(day.Stops, stop.ID)
		}
		if got, want := derive(t, route, day).Policy, solve(t, route, solver.Options{}).Policy; got.ID() != want.ID() {
			t.Errorf("got %v, want %v", got.File(), want.File())
		}
	})
}

func TestADerivedDayIsTheSameStopsWrittenOut(t *testing.T) {
	forRandomRoutes(t, 100, generator{whole: true}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		addSites(route, random)
		for _, site := range route.Sites[:len(route.Sites)*random.IntN(2)] {
			site.Does = ""
		}
		plain := proto.CloneOf(route)
		random.Shuffle(len(plain.Customers), func(i, j int) { plain.Customers[i], plain.Customers[j] = plain.Customers[j], plain.Customers[i] })
		kept := 1 + random.IntN(len(plain.Customers))
		for _, skipped := range plain.Customers[kept:] {
			n, row := len(plain.Legs.Places), slices.Index(plain.Legs.Places, skipped.Id)
			costs := slices.Delete(plain.Legs.Costs, row*n, (row+1)*n)
			for i := n - 2; i >= 0; i-- {
				costs = slices.Delete(costs, i*n+row, i*n+row+1)
			}
			plain.Legs.Places, plain.Legs.Costs = slices.Delete(plain.Legs.Places, row, row+1), costs
		}
		plain.Customers, plain.StartSite = plain.Customers[:kept], []string{"", "tip", "store"}[random.IntN(3)]

		plain.CarriesBoth = plain.StartSite != "" && route.Sites[1].Does != "" &&
			roads.Needs(route.Customers...) == roads.Both && roads.Needs(plain.Customers...) != roads.Both

		day := roads.Day{At: plain.StartSite}
		for _, customer := range plain.Customers {
			day.Stops = append(day.Stops, customer.Id)
		}
		if got, want := derive(t, route, day).Policy, solve(t, plain, solver.Options{}).Policy; got.ID() != want.ID() {
			t.Errorf("%+v: got %v, want %v", day, got.File(), want.File())
		}
	})
}

func TestTheRestOfADayStillTipsWhatWasCollectedBefore(t *testing.T) {
	route := parseRoute(t, fmt.Sprintf(withATip, `"delivery": {"fixed": 4},`))
	route.Customers[1].Pickup = nil
	rest := derive(t, route, roads.Day{At: "2"}).Policy
	if got, want := placesOf(t, rest, "2", 1, 3), "tip -6 =1, depot -0 =0"; got != want {
		t.Errorf("the day ends with %s, want %s", got, want)
	}
}
