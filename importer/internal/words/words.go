// Package words knows what people write in headers and cells, in English, German, French,
// Spanish, Dutch, Italian and Portuguese. The words are data, in the text files beside it.
package words

import (
	_ "embed"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

//go:embed cells.txt
var cellsFile string

// Meaning is a section of cells.txt.
type Meaning string

// What a cell may say.
const (
	Depot      Meaning = "depot"
	Yard       Meaning = "yard"
	End        Meaning = "end"
	Site       Meaning = "site"
	Tip        Meaning = "tip"
	Unload     Meaning = "unload"
	Load       Meaning = "load"
	Both       Meaning = "both"
	Total      Meaning = "total"
	Average    Meaning = "average"
	Statistic  Meaning = "statistic"
	Closed     Meaning = "closed"
	Unknown    Meaning = "unknown"
	Delivery   Meaning = "delivery"
	Pickup     Meaning = "pickup"
	Page       Meaning = "page"
	DateFiller Meaning = "date filler"
)

var cells = sync.OnceValue(func() map[string][]Meaning {
	meanings := map[string][]Meaning{}
	for section, list := range lists(cellsFile) {
		for _, key := range keys(list...) {
			meanings[key] = append(meanings[key], Meaning(section))
		}
	}
	return meanings
})

// Is reports whether the whole text has one of the meanings.
func Is(text string, meanings ...Meaning) bool { return means(Key(text), meanings) }

func means(key string, meanings []Meaning) bool {
	return slices.ContainsFunc(cells()[key], func(m Meaning) bool { return slices.Contains(meanings, m) })
}

// In reports whether a word or phrase of the text has one of the meanings.
func In(text string, meanings ...Meaning) bool {
	all := Split(text)
	for i := range all {
		for j := i + 1; j <= min(len(all), i+longestPhrase); j++ {
			if means(strings.Join(all[i:j], ""), meanings) {
				return true
			}
		}
	}
	return false
}

// Key reduces a text to its letters and digits, without case or accents.
func Key(text string) string { return strings.Join(Split(text), "") }

// Split returns the words of a text, each as its Key. "VisitDate" has two.
func Split(text string) []string {
	var spaced strings.Builder
	var last rune
	for _, r := range norm.NFKD.String(text) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r == 'ß':
			spaced.WriteString("ss")
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			spaced.WriteByte(' ')
		default:
			if unicode.IsLower(last) && unicode.IsUpper(r) {
				spaced.WriteByte(' ')
			}
			spaced.WriteRune(unicode.ToLower(r))
		}
		last = r
	}
	return strings.Fields(spaced.String())
}

// lists yields each line of a file of words, without its language, and its section.
func lists(file string) iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		var section string
		for line := range strings.Lines(file) {
			switch line = strings.TrimSpace(line); {
			case line == "" || line[0] == '#':
			case line[0] == '[':
				section = strings.Trim(line, "[]")
			case !yield(section, strings.Split(line[len("en "):], ", ")):
				return
			}
		}
	}
}

var withoutUmlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")

// keys returns the Key of each word, also as it is typed on a keyboard without umlauts.
func keys(words ...string) (all []string) {
	for _, word := range words {
		all = append(all, Key(word), Key(withoutUmlauts.Replace(word)))
	}
	return slices.Compact(all)
}
