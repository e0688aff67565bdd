package routefile

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestLegsAndCompartmentsAreWrittenTidily(t *testing.T) {
	const tidy = `sites:
  - {id: tip, does: unload}
learn: true
compartments:
  - {id: hold, capacity: 6, products: [oil, "95"]}
customers:
  - deliveries:
      "95": {fixed: 1}
      oil: {poisson: {mean: 2}}
legs:
  places: [depot, "1"]
  costs: [
    0, 4.5,
    5, 0,
  ]
`
	head, _, _ := strings.Cut(tidy, "  costs")
	inRows := head + "  costs:\n    - [0, 4.5]\n    - [5, 0]\n"
	for _, text := range []string{tidy, inRows} {
		if got := string(must(Marshal(must(Parse("", []byte(text)))))); got != tidy {
			t.Errorf("got:\n%s\nwant:\n%s", got, tidy)
		}
	}
}

func withMatrix(places int) *restockv1.Route {
	route := &restockv1.Route{Legs: new(restockv1.Legs)}
	for i := range places {
		route.Legs.Places = append(route.Legs.Places, fmt.Sprint("p", i))
	}
	for i := range places * places {
		route.Legs.Costs = append(route.Legs.Costs, float64(i%977)/8)
	}
	return route
}

func TestAMatrixOfMoreValuesThanTheParserTakes(t *testing.T) {
	route := withMatrix(1001)
	if got, err := Parse("", must(Marshal(route))); err != nil || !proto.Equal(got, route) {
		t.Errorf("it did not read back: %v", err)
	}
}

func TestALargeMatrixReadsLikeASmallOne(t *testing.T) {
	route := withMatrix(100)
	text := string(must(Marshal(route)))
	for form, text := range map[string]string{
		"JSON":                 protojson.Format(route),
		"CRLF":                 strings.ReplaceAll(text, "\n", "\r\n"),
		"a comment in it":      strings.Replace(text, ",\n", ", # depot\n", 1),
		"a decoy in a comment": "# costs: [1, 2]\n" + text,
	} {
		if got, err := Parse("", []byte(text)); err != nil || !proto.Equal(got, route) {
			t.Errorf("%s: it did not read back: %v", form, err)
		}
	}
	for want, text := range map[string]string{
		"r:105: unknown key":                text + "capacty: 1\n",
		"r:4: legs.costs[1]: want a number": strings.Replace(text, "0.125", "0.1.25", 1),
	} {
		if _, err := Parse("r", []byte(text)); !fault.InvalidRoute.Is(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
