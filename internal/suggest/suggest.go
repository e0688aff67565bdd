// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import (
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestWord bounds the work that a hostile key can cause.
const longestWord = 64

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// Nearest returns the known name closest to word, ignoring case and separators,
// and whether it is close enough to be worth suggesting.
func Nearest(word string, known []string) (nearest string, ok bool) {
	word = fold(word[:min(len(word), longestWord)])
	best := math.Inf(1)
	for _, name := range known {
		if d := distance(word, fold(name)); d < best {
			nearest, best = name, d
		}
	}
	return nearest, best < float64(min(max(2, len(word)/3)+1, len(word)))
}

// distance counts edits, with a fraction on top that puts "lng" nearer "lon" than "lat".
func distance(word, name string) float64 {
	if min(len(word), len(name)) >= 3 && word != name && (strings.HasPrefix(word, name) || strings.HasPrefix(name, word)) {
		return 1.5 // "latitude" for "lat", "cap" for "capacity"
	}
	foreign := 0.0
	for _, letter := range word {
		if !strings.ContainsRune(name, letter) {
			foreign++
		}
	}
	return float64(levenshtein.ComputeDistance(word, name)) + foreign/(longestWord+1)
}

func fold(name string) string { return separators.Replace(strings.ToLower(name)) }
