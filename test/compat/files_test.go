package compat

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// eachRoute runs a test on each of a release's route files, beside which lie the policy
// that the release solved it into, its summary, and its answers to some reports.
func eachRoute(t *testing.T, test func(t *testing.T, r release, route, name string)) {
	t.Helper()
	eachRelease(t, func(t *testing.T, r release) {
		routes, err := filepath.Glob(r.path("routes", "*"))
		if err != nil || len(routes) == 0 {
			t.Fatalf("no route files: %v", err)
		}
		for _, route := range routes {
			name := strings.TrimSuffix(filepath.Base(route), filepath.Ext(route))
			t.Run(name, func(t *testing.T) { test(t, r, route, name) })
		}
	})
}

func TestPolicyFilesAnswerAsTheyDid(t *testing.T) {
	eachRoute(t, func(t *testing.T, r release, route, name string) {
		policy, reports, answers := r.path("policies", name+".policy"), r.path("answers", name+".txt"), r.path("answers", name+".jsonl")
		if r.recording() {
			old := r.program(t)
			write(t, policy, "")
			write(t, r.path("policies", name+".json"), old.run("", "solve", route, "-o", policy, "--json"))
			write(t, reports, someReports(old, route))
			write(t, answers, old.run(read(t, reports), "drive", "--policy", policy, "--json"))
		}
		answersAsBefore(t, today(t).run(read(t, reports), "drive", "--policy", policy, "--json"), read(t, answers))
	})
}

// The step that the solver chooses may change, so the route is solved on the step of that day.
func TestRouteFilesCostAndAnswerAsTheyDid(t *testing.T) {
	eachRoute(t, func(t *testing.T, r release, route, name string) {
		var was, is struct {
			Cost float64 `json:"expected_cost"`
			Step float64
		}
		must(t, json.Unmarshal([]byte(read(t, r.path("policies", name+".json"))), &was))
		p, policy := today(t), filepath.Join(t.TempDir(), "today.policy")
		must(t, json.Unmarshal([]byte(p.run("", "solve", route, "--step", fmt.Sprint(was.Step), "-o", policy, "--json")), &is))
		if math.Abs(is.Cost-was.Cost) > 1e-8*was.Cost {
			t.Errorf("it costs %v, and did cost %v", is.Cost, was.Cost)
		}
		got := p.run(read(t, r.path("answers", name+".txt")), "drive", "--policy", policy, "--json")
		answersAsBefore(t, got, read(t, r.path("answers", name+".jsonl")))
	})
}

// someReports makes served and short reports at some of a route's customers, the last included.
func someReports(p program, route string) string {
	server := p.serve()
	var put struct {
		ID string `json:"route_id"`
	}
	var got struct {
		Capacity  float64
		Customers []struct{ ID string }
	}
	p.run("", "routes", "put", route, "--server", server.GRPC)
	must(p.t, json.Unmarshal([]byte(p.run("", "routes", "list", "--json", "--server", server.GRPC)), &put))
	must(p.t, json.Unmarshal([]byte(p.run("", "routes", "get", put.ID, "--json", "--server", server.GRPC)), &got))
	reports, n := "depot\n", len(got.Customers)
	for _, i := range []int{1, n / 2, n - 2, n - 1} {
		id := got.Customers[i].ID
		if id == "" {
			id = fmt.Sprint(i + 1)
		}
		for _, state := range [][2]float64{{0.45, 0.4}, {0.1, 0.8}, {0.3, 0.05}, {-0.2, 0.6}, {0.3, -0.15}, {-1.3, -0.5}} {
			reports += fmt.Sprintf("%s %.4g %.4g\n", id, state[0]*got.Capacity, state[1]*got.Capacity)
		}
	}
	return reports
}

// answersAsBefore compares decisions, one a line. Today's may have further fields.
func answersAsBefore(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := lines(got), lines(want)
	if len(gotLines) != len(wantLines) {
		t.Fatalf("%d answers, want %d", len(gotLines), len(wantLines))
	}
	for i := range wantLines {
		var is, was any
		must(t, json.Unmarshal([]byte(gotLines[i]), &is))
		must(t, json.Unmarshal([]byte(wantLines[i]), &was))
		if !contains(is, was) {
			t.Errorf("answer %d:\n got %s\nwant %s", i+1, gotLines[i], wantLines[i])
		}
	}
}

func contains(whole, part any) bool {
	switch part := part.(type) {
	case map[string]any:
		fields, _ := whole.(map[string]any)
		for key, value := range part {
			if !contains(fields[key], value) {
				return false
			}
		}
		return fields != nil
	case []any:
		items, _ := whole.([]any)
		for i, value := range part {
			if i >= len(items) || !contains(items[i], value) {
				return false
			}
		}
		return len(items) == len(part)
	}
	return reflect.DeepEqual(whole, part)
}
