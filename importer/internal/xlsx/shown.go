package xlsx

import (
	"strings"
	"unicode"
)

// pattern is the part of a number format that shows positive numbers: its placeholders for
// digits, and the text between them.
type pattern struct {
	parts  []string // the text before each placeholder, and after the last
	zeros  []bool   // whether a placeholder shows 0 when there is no digit for it
	whole  bool     // it shows no decimals and groups no thousands
	shaped bool     // it shows more than the digits
}

func parsePattern(code string) pattern {
	p := pattern{parts: []string{""}, whole: true}
	text := []rune(strings.NewReplacer("General", "#", "general", "#", "Standard", "#").Replace(code))
	until := func(i int, end rune) int {
		for i++; i < len(text) && text[i] != end; {
			i++
		}
		return i
	}
	for i := 0; i < len(text) && text[i] != ';'; i++ {
		last := &p.parts[len(p.parts)-1]
		switch r := text[i]; r {
		case '0', '#', '?':
			p.parts, p.zeros = append(p.parts, ""), append(p.zeros, r == '0')
		case '.', ',', '%', '@':
			p.whole = false
		case '[':
			i = until(i, ']')
		case '_', '*':
			i++
		case '"':
			end := until(i, '"')
			*last, i = *last+string(text[i+1:end]), end
		case '\\':
			if i++; i < len(text) {
				*last += string(text[i])
			}
		default:
			*last += string(r)
		}
	}
	p.shaped = strings.TrimSpace(strings.Join(p.parts, "")) != ""
	return p
}

// show fills the placeholders with a whole number's digits, from the right.
func (p pattern) show(digits string) string {
	shown := p.parts[len(p.zeros)]
	for i := len(p.zeros) - 1; i >= 0; i-- {
		switch {
		case digits != "" && i == 0:
			shown = digits + shown
		case digits != "":
			shown, digits = digits[len(digits)-1:]+shown, digits[:len(digits)-1]
		case p.zeros[i]:
			shown = "0" + shown
		}
		shown = p.parts[i] + shown
	}
	return strings.TrimSpace(shown)
}

// suffix returns the word after the digits, which may be a unit.
func (p pattern) suffix() string {
	if last := strings.TrimSpace(p.parts[len(p.zeros)]); strings.ContainsFunc(last, unicode.IsLetter) {
		return last
	}
	return ""
}
