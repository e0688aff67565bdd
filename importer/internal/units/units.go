// Package units converts amounts and legs to one unit.
package units

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
)

//go:embed units.txt
var unitsFile string

type unit struct {
	measures string
	size     float64 // 0 where it differs from country to country
}

var known = sync.OnceValue(func() map[string]unit {
	all := map[string]unit{}
	for line := range strings.Lines(unitsFile) {
		if fields := strings.Fields(line); len(fields) > 2 && fields[0] != "#" {
			size, _ := strconv.ParseFloat(fields[1], 64)
			for spelling := range strings.SplitSeq(strings.Join(fields[2:], " "), ",") {
				all[words.Key(spelling)] = unit{fields[0], size}
			}
		}
	}
	return all
})

func lookUp(name string) unit { return known()[words.Key(name)] }

// Known reports whether a text names a unit.
func Known(name string) bool { return lookUp(name).measures != "" && !strings.ContainsAny(name, "/%") }

// OfLegs reports whether a unit is one of length or time.
func OfLegs(name string) bool {
	return slices.Contains([]string{"length", "time"}, lookUp(name).measures)
}

// Physical reports whether a unit is one of mass or volume.
func Physical(name string) bool {
	return slices.Contains([]string{"mass", "volume"}, lookUp(name).measures)
}

// Factor returns what turns one unit into another. A label that is not known converts
// only to itself.
func Factor(from, to string) (float64, error) {
	a, b := lookUp(from), lookUp(to)
	counted := func(u unit) bool { return !slices.Contains([]string{"mass", "volume", "length", "time"}, u.measures) }
	singular := func(name string) string { return strings.TrimSuffix(words.Key(name), "s") }
	switch {
	case singular(from) == singular(to) && a == b:
		return 1, nil
	case a.measures == "pieces" && counted(b), b.measures == "pieces" && counted(a):
		return 1, nil
	case a.measures != b.measures || a.measures == "":
		return 0, fmt.Errorf("%s does not convert to %s", report.Quote(from), report.Quote(to))
	case a.size == 0:
		return 0, ambiguous(from)
	case b.size == 0:
		return 0, ambiguous(to)
	}
	return a.size / b.size, nil
}

func ambiguous(name string) error {
	return fmt.Errorf("the size of %s differs from country to country, so it is not converted; write a unit such as t, kg, short ton or l", report.Quote(name))
}
