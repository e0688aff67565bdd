// Package caseless compares text as a search should. The databases cannot be left
// to it: SQLite knows only ASCII, and PostgreSQL goes by locale.
package caseless

import (
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Fold removes the differences of case and of Unicode composition. Any database can
// store the result.
func Fold(text string) string {
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
	return norm.NFC.String(cases.Fold().String(text))
}

// Contains reports whether the query is within the text.
func Contains(text, query string) bool { return strings.Contains(Fold(text), Fold(query)) }

var escapeWildcards = strings.NewReplacer("!", "!!", "%", "!%", "_", "!_")

// Pattern is Contains for folded text in SQL, for LIKE with ESCAPE '!'.
func Pattern(query string) string { return "%" + escapeWildcards.Replace(Fold(query)) + "%" }
