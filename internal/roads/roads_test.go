package roads_test

import (
	"math"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func parse(t *testing.T, text string) *restockv1.Route {
	t.Helper()
	route, err := routefile.Parse("", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return route
}

func read(t *testing.T, text string) *roads.Map {
	t.Helper()
	m, err := roads.New(parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func find(m *roads.Map, id string) roads.Place {
	at, _ := m.Find(id)
	return at
}

const (
	withMatrix = `
sites: [{id: depot, does: load}, {id: tip, does: unload}]
reload_cost: 1
customers: [{id: a, to_next: 7, pickup: {fixed: 1}}, {id: b, to_depot: 30}, {id: c, to_depot: 4}]
legs:
  places: [depot, tip, a, b]
  costs: [[0, 9, 10, 11], [8, 0, 2, 3], [12, 2, 0, 1], [13, 3, 5, 0]]`
	// The equator has 1 km to 0.009°, and these roads are twice as long.
	withLocations = `
sites: [{id: depot, location: {lat: 0, lon: 0}}]
customers:
  - {id: a, location: {lat: 0, lon: 0.009}, to_depot: 2, to_next: 4}
  - {id: b, location: {lat: 0, lon: 0.027}, to_depot: 6, to_next: 2}
  - {id: c, location: {lat: 0, lon: 0.018}, to_depot: 4}`
	withNamedWays = `
customers:
  - {to_depot: 20, to_next: 3, detour: {site: tip, cost: 9}, round_trip: {site: tip, cost: 8}}
  - {to_depot: 21, to_next: 4}
  - {to_depot: 22, detour: {site: tip, cost: 30}}`
)

func TestCosts(t *testing.T) {
	for _, c := range []struct {
		why, route, from, to string
		want                 float64
		estimated            bool
	}{
		{"the matrix, from row to column", withMatrix, "b", "a", 5, false},
		{"to_next wins", withMatrix, "a", "b", 7, false},
		{"to_depot wins", withMatrix, "b", "depot", 30, false},
		{"the matrix beats the default of from_depot", withMatrix, "depot", "b", 11, false},
		{"a chain into the matrix", withMatrix, "c", "tip", 4 + 9, true},
		{"a chain out of the matrix", withMatrix, "a", "c", 2 + 8 + 4, true},
		{"locations, scaled", withLocations, "a", "c", 2, true},
		{"a chain", withNamedWays, "1", "3", 7, true},
		{"a leg driven backwards", withNamedWays, "3", "2", 4, true},
		{"half a round trip", withNamedWays, "2", "tip", 3 + 4, true},
	} {
		m := read(t, c.route)
		from, to := find(m, c.from), find(m, c.to)
		if got := m.Cost(from, to); math.Abs(got-c.want) > 1e-9 || m.Estimated(from, to) != c.estimated {
			t.Errorf("%s: got %v, estimated %v; want %v, %v", c.why, got, m.Estimated(from, to), c.want, c.estimated)
		}
	}
}

func TestWays(t *testing.T) {
	m, named := read(t, withMatrix), read(t, withNamedWays)
	for _, c := range []struct {
		m     *roads.Map
		way   roads.Way
		sites string
		cost  float64
	}{
		{m, m.Way(1, 2, roads.Unload), "tip", 2 + 3 + 1},
		{m, m.Way(1, 2, roads.Load), "depot", 12 + 11 + 1},
		{m, m.Way(1, 1, roads.Both), "tip depot", 2 + 8 + 10 + 2},
		{m, m.Start(1, roads.Both), "", 10},
		{m, m.Home(1, roads.Both), "tip", 2 + 8 + 1},
		{m, m.Home(1, roads.Load), "", 12},
		{named, named.Way(1, 2, roads.Both), "tip", 9},
		{named, named.Way(2, 3, roads.Both), "depot", 21 + 22},
		{named, named.Way(2, 1, roads.Both), "tip", 7 + 4},
		{named, named.Home(3, roads.Both), "tip", 30},
		{named, named.Home(1, roads.Both), "tip", 4 + 4 + 20},
	} {
		var sites []string
		for _, site := range c.way.Sites() {
			sites = append(sites, c.m.ID(site))
		}
		if got := strings.Join(sites, " "); got != c.sites || c.way.Cost != c.cost {
			t.Errorf("got %q for %v, want %q for %v", got, c.way.Cost, c.sites, c.cost)
		}
	}
}

func TestDerive(t *testing.T) {
	route := parse(t, withLocations)
	untouched := proto.CloneOf(route)
	added := parse(t, "customers: [{id: x, to_depot: 5, to_next: 1.5}]").Customers
	m, err := roads.NewWith(route, added, []string{"x", "a"})
	if err != nil {
		t.Fatal(err)
	}
	day, warnings, err := m.Derive(roads.Day{At: "c", Stops: []string{"x", "a"}})
	if err != nil {
		t.Fatal(err)
	}
	want := parse(t, `
sites: [{id: depot, location: {lat: 0, lon: 0}}]
customers:
  - {id: c, location: {lat: 0, lon: 0.018}, to_depot: 4, to_next: 7.5}
  - {id: x, to_depot: 5, to_next: 1.5}
  - {id: a, location: {lat: 0, lon: 0.009}, to_depot: 2}`)
	if !proto.Equal(day, want) || !proto.Equal(route, untouched) {
		t.Errorf("got %v, want %v", day, want)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], `1 leg is estimated from the cheapest chain of given legs ("c" to "x")`) {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestRefusals(t *testing.T) {
	const one = "customers: [{id: a}]\n"
	for text, want := range map[string]string{
		one + "legs: {places: [depot, a], costs: [0, 1, 1]}":     "legs.costs: there are 3, and 2 places need 4",
		one + "legs: {places: [depot, a], costs: [0, -1, 1, 0]}": `legs.costs[1]: the leg from "depot" to "a" must be`,
		one + "legs: {places: [dpot, a], costs: [0, 1, 1, 0]}":   `did you mean "depot"?`,
		one + "legs: {places: [a, a], costs: [0, 1, 1, 0]}":      `legs.places[1]: "a" is already places[0]`,
		one + "legs: {places: [depot], costs: [0]}":              `customers[0].to_depot: the legs of "a" are unknown`,
		one + "legs: {}": "legs.places: is required",
		one + "sites: [{id: a}]\nlegs: {places: [depot, a], costs: [0, 1, 1, 0]}": "both a site and a customer",
		one + "sites: [{id: tip, does: tips}]":                                    "sites[0].does: must be unload, load or both",
		one + "start_site: yard":                                                  "start_site:",
	} {
		if _, err := roads.New(parse(t, text)); !fault.InvalidRoute.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	m := read(t, withLocations)
	for want, day := range map[string]roads.Day{
		"stops: a day needs":       {},
		"stops[1]: route":          {Stops: []string{"a", "z"}},
		`stops[0]: "a" comes`:      {At: "a", Stops: []string{"a"}},
		`no customer or site "zz"`: {At: "zz"},
	} {
		if _, _, err := m.Derive(day); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
