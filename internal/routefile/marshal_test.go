package routefile

import (
	"math"
	"os"
	"strings"
	"testing"
	"unicode"

	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestMarshalIsTidy(t *testing.T) {
	const tidy = `id: "007"
name: Café du Nord
capacity: 1200000
sites:
  - {id: depot, name: "no", location: {lat: 51.5, lon: 0}}
customers:
  - name: "A: b, #c"
    to_depot: 0
    delivery: {table: {values: [1, 2.5]}, zero_probability: 0.1}
  - joint:
      - {delivery: 0, pickup: 2}
  - {}
`
	if got := string(must(Marshal(must(Parse("", []byte(tidy)))))); got != tidy {
		t.Errorf("got:\n%s\nwant:\n%s", got, tidy)
	}
}

func TestMarshalRefusesWhatCannotBeReadBack(t *testing.T) {
	for _, route := range []*restockv1.Route{{Capacity: math.NaN()}, {Name: "\xff"}} {
		if data, err := Marshal(route); err == nil {
			t.Errorf("wrote %q", data)
		}
	}
}

func TestAnyTextAndNumberReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(
			rapid.String(),
			rapid.StringOf(rapid.RuneFrom([]rune("aN1 :#-,[]{}'\"&*!|>%@`?~\\\n\t.\u0085\u2028\u202e\ufeff"))),
			rapid.SampledFrom([]string{"null", "Null", "~", "<<", "---", "1e3", "no"}),
		).Draw(t, "text")
		number := rapid.Float64().Draw(t, "number")
		checkRoundTrip(t, &restockv1.Route{
			Id: text, Capacity: number,
			Sites:     []*restockv1.Site{{Id: text, Name: text}},
			Customers: []*restockv1.Customer{{Name: text, ToNext: &number}},
		})
	})
}

func FuzzParse(f *testing.F) {
	f.Add(must(os.ReadFile("testdata/format-1.yaml")))
	f.Add(must(os.ReadFile("testdata/format-1.json")))
	for text := range mistakes {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		route, err := Parse("", data)
		if err == nil {
			checkRoundTrip(t, route)
		} else if !fault.InvalidRoute.Is(err) && !fault.RouteTooLarge.Is(err) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}

func checkRoundTrip(t interface{ Fatalf(string, ...any) }, route *restockv1.Route) {
	data := must(Marshal(route))
	if again, err := Parse("", data); err != nil || !proto.Equal(again, route) {
		t.Fatalf("%v was written as\n%s\nand read as %v, %v", route, data, again, err)
	}
	if strings.ContainsFunc(string(data), func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
		t.Fatalf("%q is not safe for a terminal", data)
	}
}
