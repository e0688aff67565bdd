package table

import "strings"

// IDs finds ids that were written in one file under their spelling in another: in
// another case, or without the leading zeros that a spreadsheet drops.
type IDs struct {
	exact, anyCase, anyZeros map[string]int
}

// Match says how closely two ids agree. The lower, the closer.
type Match int

// The ways to agree.
const (
	Same Match = iota
	SameButZeros
	NoMatch
)

const shared = -1 // the spelling fits several ids, so it finds none

// NewIDs indexes a list of ids.
func NewIDs(ids []string) IDs {
	index := IDs{map[string]int{}, map[string]int{}, map[string]int{}}
	for i, id := range ids {
		claim(index.exact, id, i)
		claim(index.anyCase, strings.ToLower(id), i)
		claim(index.anyZeros, withoutZeros(id), i)
	}
	return index
}

func claim(index map[string]int, spelling string, i int) {
	if _, taken := index[spelling]; taken || spelling == "" {
		i = shared
	}
	index[spelling] = i
}

// Find returns the position in the list of the one id that this can be.
func (x IDs) Find(id string) (int, Match) {
	if i, ok := x.exact[id]; ok && i != shared {
		return i, Same
	}
	if i, ok := x.anyCase[strings.ToLower(id)]; ok && i != shared {
		return i, Same
	}
	if i, ok := x.anyZeros[withoutZeros(id)]; ok && i != shared {
		return i, SameButZeros
	}
	return 0, NoMatch
}

// withoutZeros returns "7" for "007" and "7.0", and nothing for an id that is not a number.
func withoutZeros(id string) string {
	digits := strings.TrimSuffix(id, ".0")
	if !isDigits(digits) {
		return ""
	}
	return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
