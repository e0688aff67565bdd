package table

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// tidy cleans each cell in place and drops the empty ones at the end.
func tidy(cells []cell) []cell {
	for i := range cells {
		cells[i].Text = Clean(cells[i].Text)
	}
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isFiller knows the tidy rows that are no part of a table: empty ones, a sep= line,
// and the fence around text that was copied from a chat.
func isFiller(cells []cell) bool {
	if len(cells) != 1 {
		return len(cells) == 0
	}
	text := cells[0].Text
	return strings.HasPrefix(text, "```") || len(text) <= 5 && strings.HasPrefix(strings.ToLower(text), "sep=")
}

var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Clean returns text as it looks in a cell: on one line, with plain single spaces,
// composed accents and nothing invisible. Two ids that look alike then are alike.
func Clean(text string) string {
	if isClean(text) {
		return text
	}
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
		text = text[2 : len(text)-1] // how exports shield leading zeros from Excel
	}
	if len(text) > 1 && text[0] == '\'' && strings.ContainsAny(text[1:2], "=+-@'") {
		text = text[1:] // how they keep it from taking text for a formula
	}
	visible := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\uFEFF' || r == '\u200B' {
			return -1
		}
		return r
	}, colourCodes.ReplaceAllString(text, ""))
	return norm.NFC.String(strings.Join(strings.Fields(visible), " "))
}

func isClean(text string) bool {
	for i := range len(text) {
		switch b := text[i]; {
		case b < ' ', b > '~', b == '"', b == '\'' && i == 0:
			return false
		case b == ' ' && (i == 0 || i == len(text)-1 || text[i-1] == ' '):
			return false
		}
	}
	return true
}
