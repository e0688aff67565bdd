// Package report collects what an import has to tell its user.
package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Report holds notes, which say how the files were read, and warnings, which say
// what was assumed or left out. Both may quote the user's text unescaped.
type Report struct {
	Notes    []string
	Warnings []string
}

// Notef adds a note, unless it is there already.
func (r *Report) Notef(format string, args ...any) {
	r.Notes = appendNew(r.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning, unless it is there already.
func (r *Report) Warnf(format string, args ...any) {
	r.Warnings = appendNew(r.Warnings, fmt.Sprintf(format, args...))
}

func appendNew(lines []string, line string) []string {
	const lookBack = 100 // repeats come from loops, so they stand close together
	if slices.Contains(lines[max(0, len(lines)-lookBack):], line) {
		return lines
	}
	return append(lines, line)
}

// List names the first few items and counts the rest.
func List(items []string) string {
	const shown = 8
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}

// Count returns "1 stop" or "2 stops".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Quote quotes the start of a user's text.
func Quote(text string) string {
	const shown = 60
	if runes := []rune(text); len(runes) > shown {
		text = string(runes[:shown]) + "…"
	}
	return strconv.Quote(text)
}

// Number prints a number without an exponent or the noise of binary arithmetic.
func Number(x float64) string {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	return strconv.FormatFloat(short, 'f', -1, 64)
}
