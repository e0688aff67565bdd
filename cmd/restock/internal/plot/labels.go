package plot

import (
	"cmp"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const maxTicks = 10

// ticks are round numbers, and whole ones where the axis counts units or customers.
func (a axis) ticks() []gonumplot.Tick {
	low, high := a.edge(0), a.edge(a.cells)
	most := float64(cmp.Or(a.mostTicks, maxTicks))
	power := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	apart := 10 * power
	for _, digit := range []float64{5, 2, 1} {
		if (high-low)/(digit*power) <= most {
			apart = digit * power
		}
	}
	if a.whole {
		apart = max(apart, 1)
	}
	decimals := max(int(math.Ceil(-math.Log10(apart)-1e-9)), 0)
	var ticks []gonumplot.Tick
	for i := int(math.Ceil(low / apart)); float64(i)*apart <= high; i++ {
		value := float64(i) * apart
		label := strings.Replace(strconv.FormatFloat(value, 'f', decimals, 64), "-", "−", 1)
		ticks = append(ticks, gonumplot.Tick{Value: value, Label: label})
	}
	return ticks
}

func textStyle(size vg.Length, colour color.Color) text.Style {
	return text.Style{Color: colour, Font: sans(size), YAlign: draw.YTop, Handler: gonumplot.DefaultTextHandler}
}

// fit makes a user's label one line of characters that XML allows, no wider than room.
func fit(style text.Style, label string, room vg.Length) string {
	letters := []rune(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, label))
	label = string(letters)
	for style.Width(label) > room {
		letters = letters[:len(letters)-1]
		label = string(letters) + "…"
	}
	return label
}

// withinFont returns the figure without the labels that would be drawn as empty boxes.
func (f *Figure) withinFont() *Figure {
	face := font.DefaultCache.Lookup(sans(12), 12).Face
	or := func(label, fallback string) string {
		for _, r := range label {
			if glyph, _ := face.GlyphIndex(nil, r); glyph == 0 && !unicode.IsControl(r) {
				return fallback
			}
		}
		return label
	}
	plain := *f
	plain.title, plain.route = or(f.title, f.plainTitle), or(f.route, "")
	plain.x.unit, plain.y.unit = or(f.x.unit, ""), or(f.y.unit, "")
	plain.x.label, plain.y.label = or(f.x.label, f.x.plainLabel), or(f.y.label, f.y.plainLabel)
	plain.panels = nil
	for _, panel := range f.panels {
		plain.panels = append(plain.panels, panel.withinFont())
	}
	return &plain
}
