package sqlstore

import (
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// fold removes the differences of case and of Unicode composition. It is done here
// because the databases disagree: SQLite knows only ASCII, and PostgreSQL goes by locale.
func fold(text string) string {
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
	return norm.NFC.String(cases.Fold().String(text))
}

var escapeWildcards = strings.NewReplacer("!", "!!", "%", "!%", "_", "!_")

// containing returns the pattern, for LIKE with ESCAPE '!', of folded text that contains a query.
func containing(query string) string {
	return "%" + escapeWildcards.Replace(fold(query)) + "%"
}
