package imports

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// outcome is what an import command gave.
type outcome struct {
	routes []*restockv1.Route
	stderr string
	err    error
}

var argument = regexp.MustCompile(`'[^']*'|\S+`)

// run runs "restock import" with those arguments, in the current folder.
func run(t *testing.T, arguments string) outcome {
	t.Helper()
	args := argument.FindAllString(arguments+" --json", -1)
	for i, arg := range args {
		args[i] = strings.Trim(arg, "'")
	}
	var stdout, stderr bytes.Buffer
	cmd := NewCommand()
	cmd.SilenceUsage, cmd.SilenceErrors = true, true
	cmd.SetArgs(args)
	cmd.SetOut(&stdout)
	cmd.SetErr(&stderr)
	o := outcome{err: cmd.ExecuteContext(t.Context()), stderr: stderr.String()}
	for line := range bytes.Lines(stdout.Bytes()) {
		route := &restockv1.Route{}
		if err := protojson.Unmarshal(line, route); err != nil {
			t.Fatal(err)
		}
		o.routes = append(o.routes, route)
	}
	return o
}

// expected is the right result of an import.
type expected struct {
	// routes is a part of their summary. Without it the import must fail.
	routes string
	// says lists parts of the error, or else of what is printed.
	says []string
}

func gives(routes string, says ...string) expected { return expected{routes, says} }
func refuses(says ...string) expected              { return expected{"", says} }

func (o outcome) check(t *testing.T, want expected) {
	t.Helper()
	said := o.stderr
	switch got := summary(o.routes); {
	case want.routes == "" && o.err == nil:
		t.Fatalf("accepted as %s\n%s", got, o.stderr)
	case want.routes == "":
		said = o.err.Error()
	case o.err != nil:
		t.Fatalf("refused: %v\n%s", o.err, o.stderr)
	case !regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(want.routes), "…", ".*") + "$").MatchString(got):
		t.Errorf("got  %s\nwant %s\n%s", got, want.routes, o.stderr)
	}
	for _, part := range want.says {
		if !strings.Contains(said, part) {
			t.Errorf("%q is not in: %s", part, said)
		}
	}
}

// summary writes routes as "north kg: tip(unload) A-3+4 B-5; south: …", where -3 is a mean
// delivery and +4 a mean pickup.
func summary(routes []*restockv1.Route) string {
	var all []string
	for _, route := range routes {
		text := strings.TrimSpace(route.Id+" "+route.Unit) + ":"
		for _, site := range route.Sites {
			if site.Id != "depot" || site.Does != "" {
				text += fmt.Sprintf(" %s(%s)", site.Id, site.Does)
			}
		}
		for _, c := range route.Customers {
			text += " " + c.Id + means("-", c.Delivery, c.Deliveries) + means("+", c.Pickup, c.Pickups)
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

func means(sign string, law *restockv1.Law, byName map[string]*restockv1.Law) (text string) {
	if law != nil {
		byName = map[string]*restockv1.Law{"": law}
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		text += fmt.Sprint(sign, math.Round(10*laws.Mean(byName[name]))/10, name)
	}
	return text
}

// legsOf writes a route's legs as "from_depot/to_depot/to_next" for each customer.
func legsOf(route *restockv1.Route) string {
	text := route.CostUnit
	for _, c := range route.Customers {
		out := c.GetToDepot()
		if c.FromDepot != nil {
			out = c.GetFromDepot()
		}
		text += fmt.Sprintf(" %.4g/%.4g/%.4g", out, c.GetToDepot(), c.GetToNext())
	}
	return strings.TrimSpace(text)
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
