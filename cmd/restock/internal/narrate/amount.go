package narrate

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/cmd/restock/internal/cli"
)

// Amounts writes a quantity by its parts, if it has any: "900 l of diesel and 400 l of petrol".
func (n Narrator) Amounts(total float64, parts map[string]float64) string {
	joint := " of "
	if n.unit == "" {
		joint = " "
	}
	var words []string
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		if parts[name] > 0 {
			words = append(words, n.Amount(parts[name])+joint+cli.Printable(name))
		}
	}
	switch last := len(words) - 1; last {
	case -1:
		return n.Amount(total)
	case 0:
		return words[0]
	default:
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
}

// Amount writes a quantity about as finely as the grid: "53 crates", "6.0 t", "3.25 t".
func (n Narrator) Amount(quantity float64) string {
	step := cmp.Or(n.step, math.Abs(quantity)/300) // compartments have no one step
	decimals := 1
	if finest := min(step, math.Abs(quantity)); finest > 0 {
		decimals = max(decimals, int(math.Ceil(0.5-math.Log10(finest))))
	}
	number := strings.TrimRight(strconv.FormatFloat(quantity, 'f', decimals, 64), "0")
	if whole, ok := strings.CutSuffix(number, "."); ok && (n.step >= 1 || n.step == 0) {
		number = whole
	} else if ok {
		number += "0"
	}
	return strings.TrimSpace(number + " " + cli.Printable(n.unit))
}
