package plot

import (
	"image/color"
	"math"
	"testing"
)

// sights holds the matrices, on linear RGB, of Machado, Oliveira and Fernandes (2009) at full severity.
var sights = map[string][3][3]float64{
	"usual":        {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	"protanopia":   {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
	"deuteranopia": {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
	"tritanopia":   {{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
}

// distance is between two colours as they are seen, in 8-bit steps.
func distance(sight [3][3]float64, a, b color.RGBA) float64 {
	const gamma = 2.2
	seen := func(weights [3]float64, c color.RGBA) float64 {
		sum := 0.0
		for i, channel := range []uint8{c.R, c.G, c.B} {
			sum += weights[i] * math.Pow(float64(channel)/255, gamma)
		}
		return 255 * math.Pow(min(max(sum, 0), 1), 1/gamma)
	}
	total := 0.0
	for _, weights := range sight {
		total = math.Hypot(total, seen(weights, a)-seen(weights, b))
	}
	return total
}

func TestColourBlindReadersCanTellTheActionsApart(t *testing.T) {
	// Red and green of like lightness, the classic mistake, must fail the same check.
	const enough = 60
	if d := distance(sights["deuteranopia"], color.RGBA{R: 214, G: 39, B: 40}, color.RGBA{R: 44, G: 160, B: 44}); d >= enough {
		t.Fatalf("red and green are %.0f apart", d)
	}
	regions := append([]region{{name: "blank", colour: color.RGBA{R: 255, G: 255, B: 255}}}, palette...)
	for name, sight := range sights {
		for i, a := range regions {
			for _, b := range regions[:i] {
				if d := distance(sight, a.colour, b.colour); d < enough {
					t.Errorf("with %s sight, %q and %q are only %.0f apart", name, a.name, b.name, d)
				}
			}
		}
	}
}
