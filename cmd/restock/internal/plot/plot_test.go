package plot

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

func solve(t *testing.T, file string) *policy.Policy {
	t.Helper()
	route, err := routefile.Parse("test.yaml", []byte(file))
	must(t, err)
	result, err := solver.Solve(t.Context(), route, solver.Options{})
	must(t, err)
	return result.Policy
}

func paper(t *testing.T) *policy.Policy {
	t.Helper()
	file, err := examples.FS.ReadFile("paper.yaml")
	must(t, err)
	return solve(t, string(file))
}

func (f *Figure) at(x, y float64) restockv1.Action {
	return f.actions[int(math.Round((x-f.x.first)/f.x.step))][int(math.Round((y-f.y.first)/f.y.step))]
}

func saved(t *testing.T, f *Figure, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, f.Save(path))
	file, err := os.ReadFile(path)
	must(t, err)
	return file
}

// texts parses an SVG file strictly, and returns what its text elements say.
func texts(t *testing.T, f *Figure) []string {
	t.Helper()
	file := saved(t, f, "figure.svg")
	var svg struct {
		Level   []string `xml:"g>text"`
		Upright []string `xml:"g>g>text"`
	}
	must(t, xml.Unmarshal(file, &svg))
	if len(file) > 40<<10 {
		t.Errorf("the SVG file has %d bytes", len(file))
	}
	return append(svg.Level, svg.Upright...)
}

func TestPNGOfThePapersFigure(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(saved(t, Map(paper(t), 4), "figure.png")))
	must(t, err)
	oneTrip, twoTrips := palette[2].colour, palette[3].colour

	// Short states reach all four sides of the plane. The legend is further right.
	var plane image.Rectangle
	for x := range picture.Bounds().Dx() * 73 / 100 {
		for y := range picture.Bounds().Dy() {
			if c := color.RGBAModel.Convert(picture.At(x, y)); c == oneTrip || c == twoTrips {
				plane = plane.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	if plane.Dx() < 500 || math.Abs(float64(plane.Dx()-plane.Dy())) > 2 {
		t.Fatalf("the plane takes up %v", plane)
	}
	for _, c := range []struct {
		z, r float64
		want color.RGBA
	}{
		{-2.75, 2, oneTrip}, {-5, -2.5, twoTrips}, // The paper's two states.
		{3, 2, palette[0].colour}, {0.2, 0.2, palette[1].colour}, {3.3, 3.3, color.RGBA{255, 255, 255, 255}},
	} {
		x, y := plane.Min.X+int((c.z+6)/12*float64(plane.Dx())), plane.Max.Y-int((c.r+6)/12*float64(plane.Dy()))
		if got := color.RGBAModel.Convert(picture.At(x, y)); got != c.want {
			t.Errorf("(%v, %v) is %v, want %v", c.z, c.r, got, c.want)
		}
	}
}

func TestSVGHasAxesInTheUnitAndALegend(t *testing.T) {
	p := paper(t)
	got := texts(t, Map(p, 4))
	for _, want := range []string{
		"What to do after Site 5", "Goods left, z (t); below 0, still owed", "Free space, r (t); below 0, did not fit",
		"−6", "6", "Carry on", "Restock on the way", "One trip back", "Two trips back",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
	if last := texts(t, Map(p, 7)); !slices.Contains(last, "Go home") || slices.Contains(last, "Carry on") {
		t.Errorf("the last customer's map says %q", last)
	}
}

func TestNamesStayText(t *testing.T) {
	p := solve(t, `{capacity: 4, unit: '<u>', name: '`+strings.Repeat("long ", 50)+`', customers: [
		{name: '</text><script>&"$x^2$', to_depot: 1, to_next: 1, delivery: {fixed: 1}},
		{name: 東京, to_depot: 1, pickup: {fixed: 1}}]}`)
	got := texts(t, Map(p, 0))
	if got[0] != `What to do after </text><script>&"$x^2$` || !strings.HasSuffix(got[1], "…") {
		t.Errorf("the headings are %q", got[:2])
	}
	tokyo := Map(p, 1)
	if svg, drawn := texts(t, tokyo)[0], tokyo.withinFont().title; svg != "What to do after 東京" || drawn != "What to do after stop 2 of 2" {
		t.Errorf("a name outside the font is %q in SVG and %q in PNG", svg, drawn)
	}
	tokyo.title = "a\x1b\nb\uffff"
	if title := texts(t, tokyo)[0]; title != "a  b " {
		t.Errorf("the title is %q", title)
	}
}

func TestThresholdsAlongAOneDimensionalRoute(t *testing.T) {
	for law, label := range map[string]string{"delivery": "Goods left after the visit", "pickup": "Free space after the visit"} {
		// Going on with less than the next customer wants costs a round trip.
		p := solve(t, strings.ReplaceAll(`{capacity: 1000, customers: [
			{to_depot: 10, to_next: 19, LAW: {fixed: 1}},
			{to_depot: 10, to_next: 19, LAW: {fixed: 13}},
			{to_depot: 10, LAW: {fixed: 7}}]}`, "LAW", law))
		f := Thresholds(p, 1)
		if !OneDimensional(p) || !slices.Contains(texts(t, f), label) {
			t.Errorf("%s: the figure says %q", law, texts(t, f))
		}
		for customer, threshold := range map[float64]float64{1: 13, 2: 7} {
			if below, at := f.at(customer, threshold-1), f.at(customer, threshold); below != restockv1.Action_ACTION_RESTOCK || at != restockv1.Action_ACTION_PROCEED {
				t.Errorf("%s: customer %v has %v below %v, and %v at it", law, customer, below, threshold, at)
			}
		}
		if top := f.y.value(f.y.cells - 1); top > 50 {
			t.Errorf("%s: the axis runs to %v, far above the thresholds", law, top)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestSeveralProducts(t *testing.T) {
	// Going on with less than the next customer wants, or has, costs a round trip.
	products := NewProducts(solve(t, `{unit: kg, compartments: [{id: 東京, capacity: 9}, {id: dry, capacity: 12, products: [bread]}], customers: [
		{to_depot: 10, to_next: 19, deliveries: {東京: {fixed: 1}}},
		{to_depot: 10, deliveries: {東京: {fixed: 4}, bread: {fixed: 2}}, pickups: {dry: {fixed: 5}}}]}`))
	if names := products.Names(); !slices.Equal(names, []string{"東京", "bread", "space:dry"}) {
		t.Fatalf("the amounts are %q", names)
	}
	f := products.Thresholds(-1)
	for i, threshold := range []float64{4, 2, 3} {
		if below, at := f.panels[i].at(1, threshold-1), f.panels[i].at(1, threshold); below != restockv1.Action_ACTION_RESTOCK || at != restockv1.Action_ACTION_PROCEED {
			t.Errorf("panel %d has %v below %v, and %v at it", i, below, threshold, at)
		}
	}
	if got := texts(t, f); !slices.Contains(got, "Free space in dry (kg)") || f.withinFont().panels[0].title != "Product 1 on board" {
		t.Errorf("the figure says %q", got)
	}
	shared := products.Map(0, 1, 2)
	for state, want := range map[[2]float64]restockv1.Action{
		{2, 3}: restockv1.Action_ACTION_PROCEED, {1, 9}: restockv1.Action_ACTION_RESTOCK,
		{-1, 9}: restockv1.Action_ACTION_ONE_TRIP, {7, 6}: restockv1.Action_ACTION_UNSPECIFIED,
	} {
		if got := shared.at(state[0], state[1]); got != want {
			t.Errorf("%v is %v, want %v", state, got, want)
		}
	}
}
