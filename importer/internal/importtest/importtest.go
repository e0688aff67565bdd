// Package importtest holds what the importers' tests share.
package importtest

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/testing/protocmp"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// File returns a file that is held in memory.
func File(t testing.TB, name, content string) *source.File {
	t.Helper()
	return open(t, source.Input{Path: name, Content: []byte(cmp.Or(content, "\n"))}) // an empty one does not open
}

// Open returns the file at a path.
func Open(t testing.TB, path string) *source.File {
	t.Helper()
	return open(t, source.Input{Path: path})
}

func open(t testing.TB, in source.Input) *source.File {
	t.Helper()
	file, err := source.Open(in, source.MaxBytes)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(file.Close)
	return file
}

// Refused fails the test unless the error holds every part.
func Refused(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("accepted; want an error with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q: %v", part, err)
		}
	}
}

// Said fails the test unless each part is in one of the lines.
func Said(t testing.TB, lines []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, part) }) {
			t.Errorf("no line has %q in %q", part, lines)
		}
	}
}

// Quiet fails the test if there are warnings.
func Quiet(t testing.TB, out *report.Report) {
	t.Helper()
	if len(out.Warnings()) > 0 {
		t.Errorf("unexpected warnings: %q", out.Warnings())
	}
}

// Equal fails the test unless the values, which may hold messages, are equal.
func Equal(t testing.TB, got, want any) {
	t.Helper()
	if diff := gocmp.Diff(want, got, protocmp.Transform()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// Route parses a route file's text.
func Route(t testing.TB, yaml string) *restockv1.Route {
	t.Helper()
	route, err := routefile.Parse("", []byte(yaml))
	if err != nil {
		t.Fatal(err)
	}
	return route
}

// Usable fails the test unless each route passes the solver's check and survives its file.
func Usable(t testing.TB, routes []*restockv1.Route) {
	t.Helper()
	for _, route := range routes {
		if err := solver.Check(route); err != nil {
			t.Fatal(err)
		}
		text, err := routefile.Marshal(route)
		if err != nil {
			t.Fatal(err)
		}
		Equal(t, Route(t, string(text)), route)
	}
}

// Length adds up the legs of routes that are driven without a reload.
func Length(routes ...*restockv1.Route) (sum float64) {
	for _, route := range routes {
		first, last := route.Customers[0], route.Customers[len(route.Customers)-1]
		out, home := first.GetToDepot(), last.GetToDepot()
		if first.FromDepot != nil {
			out = first.GetFromDepot()
		}
		if last.Detour != nil {
			home = last.Detour.GetCost()
		}
		sum += out + home
		for _, customer := range route.Customers {
			sum += customer.GetToNext()
		}
	}
	return sum
}
