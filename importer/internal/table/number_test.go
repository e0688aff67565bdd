package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
)

func TestAnAmbiguousNumberIsSettledByTheWholeFile(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"a later row, comma":    {"id;count\na;1,234\nb;2,5\n", "a 1.234; b 2.5"},
		"a later row, point":    {"id;count\na;1,234\nb;2.5\n", "a 1234; b 2.5"},
		"two separators":        {"id;count\na;1.234\nb;1.000.000\n", "a 1234; b 1e+06"},
		"a leading zero":        {"id;count\na;1,234\nb;0,750\n", "a 1.234; b 0.75"},
		"another column":        {"id;net_weight;count\na;2,5;1.200\n", "a 2.5 1200"},
		"its own column first":  {"id;net_weight;count\na;2.5;1,200\nb;1;0,5\n", "a 2.5 1.2; b 1 0.5"},
		"coordinates":           {"id;lat;count\na;52,37;1.200\n", "a 52.37 1200"},
		"commas between fields": {"id,count\na,1.250\nb,3.125\n", "a 1.25; b 3.125"},
		"degrees have no group": {"id;lat\na;4.941\nb;4,941\n", "a 4.941; b 4.941"},
	} {
		t.Run(name, func(t *testing.T) {
			if got, _, err := readAll(c.content, Options{}); got != c.want {
				t.Errorf("got %q, %v; want %q", got, err, c.want)
			}
		})
	}
}

func TestAnAmbiguousNumberIsElseRefused(t *testing.T) {
	for name, content := range map[string]string{
		"no evidence":        "id;count\na;1,234\nb;950\n",
		"both marks":         "id;count\na;1,234\nb;2.5\nc;2,5\n",
		"quoted":             "id,count\na,\"1,234\"\n",
		"beside a whole":     "id,count\na,1.234\nb,950\n",
		"pasted coordinates": "id;count;lat\na;1.234;52.37\n",
		"only an id":         "id;count\n2,5;1,234\n",
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readAll(content, Options{})
			importtest.Refused(t, err, "row 2, column 2 (count)", "1234", "1.234", "--decimal")
		})
	}
	got, _, _ := readAll("id;count\na;1,234\n", Options{Decimal: '.'})
	importtest.Equal(t, got, "a 1234")
	_, _, err := readAll("id;count\na;1,23\n", Options{Decimal: '.'})
	importtest.Refused(t, err, "not a number with a decimal point")
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{"", "-", ".", "NaN", "inf", "1e999", "0x10", "1_000", "1e1_0", "1,23,4", "12 34", "1.2.3", "1,234.567,8", "5 kg", "5%", "(5)", "1 000,000.5"} {
		if n := parseNumeral(text); n.valid() {
			t.Errorf("%q reads as %v", text, n)
		}
	}
}

func FuzzNumeral(f *testing.F) {
	f.Add(1234.5, "12,34,567.5")
	f.Add(0.3, "126,4")
	f.Fuzz(func(t *testing.T, x float64, text string) {
		if n := parseNumeral(text); math.IsInf(n.point, 0) || math.IsInf(n.comma, 0) {
			t.Errorf("%q reads as %v", text, n)
		}
		if plain, ok := parsePlain(text); ok && fmt.Sprint(plain) != fmt.Sprint(parseGeneral(text)) {
			t.Errorf("%q reads as %v the fast way, and else as %v", text, plain, parseGeneral(text))
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return
		}
		written := strconv.FormatFloat(x, 'f', -1, 64)
		if parseNumeral(written).point != x || parseNumeral(strings.Replace(written, ".", ",", 1)).comma != x {
			t.Errorf("%s does not read back", written)
		}
	})
}
