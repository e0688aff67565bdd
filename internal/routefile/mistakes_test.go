package routefile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
)

const customer = "capacity: 6\ncustomers:\n  - "

var mistakes = map[string]string{
	"":                             "r: the file is empty",
	"# nothing\n":                  "r: the file is empty",
	"- 1":                          "r:1: want a route, with keys such as capacity and customers, not a list",
	"id: a\ncapacty: 6":            `r:2: unknown key "capacty"; did you mean "capacity"?`,
	"Capacity: 6":                  `r:1: unknown key "Capacity"; did you mean "capacity"?`,
	"vehicle: 6":                   `r:1: unknown key "vehicle"; the keys here are id, name, unit,`,
	"capacity: 6\ncapacity: 7":     "r:2: capacity: is given twice; the first is on line 1",
	"id: a\n---\nid: b":            "r:2: a second document begins here",
	"id: a\nname: caf\xe9":         "r: line 2: the byte 0xE9 is not UTF-8",
	"name: [a]":                    "r:1: name: want text, not a list",
	"name: !!binary aGk=":          `r:1: name: the tag "!!binary" is not supported`,
	"id: a\nname: a: b":            "r:2: not valid YAML: mapping values are not allowed in this context; check the indentation",
	"customers:\n\t- id: a":        "r:2: not valid YAML: found character that cannot start any token; indent with spaces",
	"customers: {id: a}":           "r:1: customers: want a list, not a mapping",
	"customers: [null]":            "r:1: customers[0]: want a customer,",
	"learn: maybe":                 `r:1: learn: want true or false, not "maybe"`,
	"legs: {costs: [[0, 1], [1]]}": "r:1: legs.costs[1]: has 1 costs, and a square matrix of 2 rows needs 2 in each",
	"legs: {costs: [[0, 1], 1]}":   "r:1: legs.costs[1]: want a row like the first",
	"<<: 3":                        "r:1: want a route,",

	customer + "id: a\n    name: b\n   to_next: 1\n  - id: c": "r:5: not valid YAML: did not find expected '-' indicator; check the indentation",
	customer + "id: a\n    pickup: {fixed: 1\n  - id: c":      "r:4: not valid YAML: did not find expected ',' or '}'",
	customer + "pickup: *nope\n  - id: c":                     "r:3: not valid YAML: unknown anchor 'nope'",

	customer + "deliveries: [1]":                                 "r:3: customers[0].deliveries: want a law for each name",
	customer + "deliveries: {oil: 3}":                            "r:3: customers[0].deliveries.oil: want a law such as",
	customer + "pickups: {a: {fixed: 1}, a: {fixed: 2}}":         "r:3: customers[0].pickups.a: is given twice",
	customer + "to_depot: null":                                  "r:3: customers[0].to_depot: want a number, not null",
	customer + "from_depot:":                                     "r:3: customers[0].from_depot: want a number, not an empty value",
	customer + "to_next: .nan":                                   "r:3: customers[0].to_next: .nan is not a finite number",
	customer + "to_next: -Infinity":                              "r:3: customers[0].to_next: -Infinity is not a finite number",
	customer + "to_next: 1e999":                                  "r:3: customers[0].to_next: 1e999 is not a finite number",
	customer + "to_next: 0x10":                                   `r:3: customers[0].to_next: want a number, not "0x10"`,
	customer + "to_next: 1,5":                                    `r:3: customers[0].to_next: want a number, not "1,5"; write decimals with a point`,
	customer + "{to_next: 1,5}":                                  `r:3: customers[0]: unknown key "5"; write decimals with a point`,
	customer + "{to_next:1}":                                     `r:3: customers[0]: unknown key "to_next:1"; put a space after the colon`,
	customer + "{to_next: 1, toNext: 2}":                         "r:3: customers[0].to_next: is given twice",
	customer + "location: {lat: 1}":                              "r:3: customers[0].location.lon: is required",
	customer + "location: {latitude: 1}":                         `r:3: customers[0].location: unknown key "latitude"; did you mean "lat"?`,
	customer + "delivery: 3":                                     "r:3: customers[0].delivery: want a law such as {fixed: 3}",
	customer + "delivery:":                                       "r:3: customers[0].delivery: want a law such as {fixed: 3}",
	customer + "pickup: {poisson: 3}":                            `r:3: customers[0].pickup.poisson: want {mean}, not "3"`,
	customer + "pickup: {fixed: 0, poisson: {mean: 1}}":          "r:3: customers[0].pickup.poisson: cannot stand beside fixed",
	customer + "pickup: {binomial: {trials: 2.5}}":               "r:3: customers[0].pickup.binomial.trials: want a whole number",
	customer + "pickup: {table: {values: [1,\n      2, three]}}": `r:4: customers[0].pickup.table.values[2]: want a number, not "three"`,

	"{\"id\": \"a\",\n\"id\": \"b\"}":           "r:2: id: is given twice",
	"{\"id\": \"a\"}\n{\"id\": \"b\"}":          "r:2: a second document begins here",
	"{\"id\": \"a\"\n\"unit\": \"t\"}":          "r:2: not valid JSON: invalid character",
	"{\"customers\": [\n{\"to_depot\": NaN}]}":  "r:2: customers[0].to_depot: NaN is not a finite number",
	"{\"customers\": [\n\n{\"to_next\":null}]}": "r:3: customers[0].to_next: want a number, not null",
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range mistakes {
		_, err := Parse("r", []byte(text))
		if !fault.InvalidRoute.Is(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 9 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for name, test := range map[string]struct{ text, want string }{
		"size":            {strings.Repeat(" ", MaxBytes+1), "larger than the limit of 64 MiB"},
		"text":            {strings.Repeat(" ", maxText+1), "larger than the limit of 16 MiB"},
		"values":          {"[" + strings.Repeat("1,", maxValues) + "1]", "limit of 1000000 keys and values"},
		"YAML nesting":    {"a: " + strings.Repeat("[", 40) + strings.Repeat("]", 40), "more than 32 deep"},
		"JSON nesting":    {strings.Repeat("[", 40) + strings.Repeat("]", 40), "more than 32 deep"},
		"endless nesting": {strings.Repeat("[", 100_000), "more than 32 deep"},
		"alias loop":      {"&a {<<: *a}", "an alias holds itself"},
		"many aliases":    {laughs, "with aliases expanded"},
		"long aliases":    {"[&a " + strings.Repeat("x", 1<<20) + strings.Repeat(", *a", 16) + "]", "with aliases expanded"},
	} {
		_, err := Parse("r", []byte(test.text))
		if !fault.RouteTooLarge.Is(err) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", name, err, test.want)
		}
	}
}
