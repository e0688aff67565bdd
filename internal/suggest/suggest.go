// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import (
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
	best := -1
	for _, name := range known {
		folded := fold(name)
		distance := levenshtein.ComputeDistance(word, folded)
		if min(len(word), len(folded)) >= 3 && (strings.HasPrefix(word, folded) || strings.HasPrefix(folded, word)) {
			distance = min(distance, 2) // "latitude" for "lat", "cap" for "capacity"
		}
		if best < 0 || distance < best {
			nearest, best = name, distance
		}
	}
	return nearest, best >= 0 && best <= max(2, len(word)/3) && best < len(word)
}

func fold(name string) string { return separators.Replace(strings.ToLower(name)) }
