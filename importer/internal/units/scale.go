package units

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
)

// Scale brings numbers to one unit.
type Scale struct {
	// Unit is that of the results. If it is empty, the first that occurs is taken.
	Unit string

	factors map[string]float64
}

// Factor returns what turns a number in some unit into one in the scale's.
func (s *Scale) Factor(from string) (float64, error) {
	factor, ok := s.factors[from]
	if ok {
		return factor, nil
	}
	if from = strings.Clone(from); s.Unit == "" {
		s.Unit = from
	}
	factor, err := Factor(from, s.Unit)
	if err != nil {
		return 0, err
	}
	if s.factors == nil {
		s.factors = map[string]float64{}
	}
	s.factors[from] = factor
	return factor, nil
}

// Times multiplies without the noise of binary arithmetic: 0.1264 t is 126.4 kg.
func Times(x, factor float64) float64 {
	if factor == 1 {
		return x
	}
	var digits [32]byte
	x, _ = strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], x*factor, 'g', 12, 64)), 64)
	return x
}

// converted lists the units that were not the scale's.
func (s *Scale) converted() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.factors)), func(name string) bool { return s.factors[name] == 1 })
}

// Mixed reports whether any number was converted.
func (s *Scale) Mixed() bool { return len(s.converted()) > 0 }

// Explain says what was converted.
func (s *Scale) Explain(what string, out *report.Report) {
	if !s.Mixed() {
		return
	}
	out.Notef("%s: converted from %s to %s", what, report.List(s.converted()), s.Unit)
	for _, name := range append(s.converted(), s.Unit) {
		if slices.Contains([]string{"gal", "gals", "gallon", "gallons", "galones"}, words.Key(name)) {
			out.Warnf("a gallon was taken for the US gallon of 3.785 l; for the imperial one, write \"imp gal\"")
		}
	}
}

// Suiting returns the one unit, of those that occurred, in which a capacity makes sense
// beside a usual amount: the vehicle holds from half of one to some hundreds.
func (s *Scale) Suiting(capacity, usual float64) (string, error) {
	const fewest, most = 0.5, 500
	all := append(s.converted(), s.Unit)
	var fits []string
	var factor float64
	for _, name := range all {
		f, _ := Factor(name, s.Unit) // it has converted before
		if holds := capacity * f / usual; holds >= fewest && holds <= most && f != factor {
			fits, factor = append(fits, name), f
		}
	}
	if len(fits) != 1 {
		return "", fmt.Errorf("the amounts are in %s, and the capacity could be in any of these; say which with --unit", report.List(all))
	}
	return fits[0], nil
}
