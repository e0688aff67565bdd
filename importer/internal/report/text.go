package report

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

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

// ErrUsage is in an error that lies in the options, not in the files.
var ErrUsage = errors.New("the options are wrong")

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

// Usage marks an error with ErrUsage, and leaves its text alone.
func Usage(err error) error { return usageError{err} }
