package table

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// A numeral is the text of a number, read both ways: with a decimal point and with a
// decimal comma. A reading that makes no sense is NaN.
type numeral struct {
	point, comma float64
}

func parseNumeral(text string) numeral {
	if n, ok := parsePlain(text); ok {
		return n
	}
	return parseGeneral(text)
}

// parsePlain is the fast way for nearly every cell of a long log: a few digits, with a
// mark among them that cannot be a thousands separator.
func parsePlain(text string) (numeral, bool) {
	const exactDigits = 15 // so that the one division rounds as parsing does
	digits, mark := 0.0, -1
	for i := range len(text) {
		switch b := text[i]; {
		case b >= '0' && b <= '9' && i < exactDigits:
			digits = 10*digits + float64(b-'0')
		case (b == '.' || b == ',') && mark < 0 && i > 0:
			mark = i
		default:
			return numeral{}, false
		}
	}
	if mark < 0 {
		return numeral{digits, digits}, text != ""
	}
	decimals := len(text) - 1 - mark
	if text[mark] == ',' {
		return numeral{point: math.NaN(), comma: digits / math.Pow10(decimals)}, decimals != 3
	}
	return numeral{point: digits / math.Pow10(decimals), comma: math.NaN()}, decimals != 3
}

func parseGeneral(text string) numeral {
	for i := range len(text) {
		if text[i] > '~' {
			text = strings.NewReplacer("−", "-", "’", "'").Replace(width.Fold.String(text))
			break
		}
	}
	return numeral{point: readWith(text, '.', ','), comma: readWith(text, ',', '.')}
}

func (n numeral) valid() bool { return !math.IsNaN(n.point) || !math.IsNaN(n.comma) }

// ambiguous is true of 1,234 and 1.234.
func (n numeral) ambiguous() bool {
	return !math.IsNaN(n.point) && !math.IsNaN(n.comma) && n.point != n.comma
}

// mark returns the decimal mark that the numeral proves, or 0.
func (n numeral) mark() byte {
	switch {
	case math.IsNaN(n.point) == math.IsNaN(n.comma):
		return 0
	case math.IsNaN(n.comma):
		return '.'
	}
	return ','
}

func (n numeral) with(mark byte) float64 {
	if mark == ',' {
		return n.comma
	}
	return n.point
}

// readWith reads [sign] digits [mark digits] [exponent], the first digits in groups or not.
func readWith(text string, mark, separator byte) float64 {
	plain := make([]byte, 0, 32)
	if text != "" && (text[0] == '-' || text[0] == '+') {
		plain, text = append(plain, text[0]), text[1:]
	}
	var exponent, fraction string
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		text, exponent = text[:i], text[i:]
	}
	if i := strings.IndexByte(text, mark); i >= 0 {
		text, fraction = text[:i], text[i+1:]
	}
	if fraction != "" && !isDigits(fraction) || strings.Contains(exponent, "_") {
		return math.NaN()
	}
	if text == "" || isDigits(text) {
		plain = append(plain, text...)
	} else if digits, ok := ungroup(text, separator); ok && exponent == "" {
		plain = append(plain, digits...)
	} else {
		return math.NaN()
	}
	x, err := strconv.ParseFloat(string(append(append(append(plain, '.'), fraction...), exponent...)), 64)
	if err != nil {
		return math.NaN()
	}
	return x + 0 // no negative zero
}

// ungroup takes 1,234,567, or 12,34,567 as in India, with one kind of separator.
func ungroup(text string, separator byte) (string, bool) {
	i := strings.IndexFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if i < 1 || i > 3 || text[0] == '0' || len(text) < i+4 || text[i] != separator && text[i] != ' ' && text[i] != '\'' {
		return "", false
	}
	groups := strings.Split(text, text[i:i+1])
	for k, group := range groups[1:] {
		lakh := len(group) == 2 && text[i] == ',' && i < 3 && k < len(groups)-2
		if !isDigits(group) || len(group) != 3 && !lakh {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}
