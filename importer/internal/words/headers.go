package words

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed headers.txt
var headersFile string

const (
	longestPhrase = 4 // words
	longestWord   = 40
	filler        = "-"
)

var headers = sync.OnceValue(func() map[string]string {
	meanings := map[string]string{}
	for section, list := range lists(headersFile) {
		for _, key := range keys(list...) {
			meanings[key] = section
		}
	}
	return meanings
})

// Translate returns what the words of a header mean, in English, sorted and each once.
// It also returns the words that it does not know.
func Translate(header string) (meanings, unknown []string) {
	header = strings.NewReplacer("l'", " ", "l’", " ", "d'", " ", "d’", " ", "#", " no ").Replace(header)
	for rest := Split(header); len(rest) > 0; {
		found, length := phrase(rest)
		if found == nil {
			unknown = append(unknown, rest[0])
		}
		meanings, rest = append(meanings, found...), rest[length:]
	}
	slices.Sort(meanings)
	return slices.DeleteFunc(slices.Compact(meanings), func(m string) bool { return m == filler }), unknown
}

// phrase reads the longest phrase that the words start with, or else the first as a compound.
func phrase(words []string) (meanings []string, length int) {
	for length = min(len(words), longestPhrase); length > 0; length-- {
		if meaning, ok := headers()[strings.Join(words[:length], "")]; ok {
			return []string{meaning}, length
		}
	}
	if len(words[0]) > longestWord {
		return nil, 1
	}
	return compound(words[0], 3), 1
}

// compound takes a word apart into at most so many known ones, which an s may join. Short
// words occur in others by chance, so only the last part may be one.
func compound(word string, parts int) []string {
	known := func(part string) bool { return headers()[part] != "" && headers()[part] != filler }
	if len(word) > 1 && known(word) {
		return []string{headers()[word]}
	}
	for cut := len(word) - 2; cut >= 3 && parts > 1; cut-- {
		if !known(word[:cut]) {
			continue
		}
		for _, rest := range []string{word[cut:], strings.TrimPrefix(word[cut:], "s")} {
			if others := compound(rest, parts-1); others != nil {
				return append(others, headers()[word[:cut]])
			}
		}
	}
	return nil
}

// Mentions reports whether a word of the text has that meaning in a header.
func Mentions(text, meaning string) bool {
	meanings, _ := Translate(text)
	return slices.Contains(meanings, meaning)
}
