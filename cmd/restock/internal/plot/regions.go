package plot

import (
	"image"
	"image/color"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// palette is from Paul Tol's medium-contrast scheme. Its colours differ in
// lightness as well as hue, so they survive colour blindness and a grey printer.
var palette = []region{
	{action: restockv1.Action_ACTION_PROCEED, name: "Carry on", colour: color.RGBA{0x00, 0x44, 0x88, 0xff}},
	{action: restockv1.Action_ACTION_RESTOCK, name: "Restock on the way", colour: color.RGBA{0x66, 0x99, 0xcc, 0xff}},
	{action: restockv1.Action_ACTION_ONE_TRIP, name: "One trip back", colour: color.RGBA{0xee, 0xcc, 0x66, 0xff}},
	{action: restockv1.Action_ACTION_TWO_TRIPS, name: "Two trips back", colour: color.RGBA{0x99, 0x44, 0x55, 0xff}},
	{action: restockv1.Action_ACTION_FINISH, name: "Go home", colour: color.RGBA{0xbb, 0xbb, 0xbb, 0xff}},
}

// region is where a figure has one action.
type region struct {
	action   restockv1.Action
	name     string
	colour   color.RGBA
	x, y     axis
	polygons [][]image.Point
}

// regions returns those that are not empty, in the legend's order.
func (f *Figure) regions() []region {
	var present []region
	for _, r := range palette {
		r.x, r.y, r.polygons = f.x, f.y, outlines(f.actions, r.action)
		if len(r.polygons) > 0 {
			present = append(present, r)
		}
	}
	return present
}

// Plot fills all the polygons as one path, which leaves no seams between them.
func (r region) Plot(c draw.Canvas, p *gonumplot.Plot) {
	toX, toY := p.Transforms(&c)
	var path vg.Path
	for _, polygon := range r.polygons {
		add := path.Move
		for _, corner := range polygon {
			add(vg.Point{X: toX(r.x.edge(corner.X)), Y: toY(r.y.edge(corner.Y))})
			add = path.Line
		}
		path.Close()
	}
	c.SetColor(r.colour)
	c.Fill(path)
}

// Thumbnail draws the legend's swatch.
func (r region) Thumbnail(c *draw.Canvas) {
	c.SetColor(r.colour)
	c.Fill(c.Path())
}

// pointer is a triangle above the plot, at one value of x.
type pointer struct {
	x float64
}

// Plot draws it.
func (m pointer) Plot(c draw.Canvas, p *gonumplot.Plot) {
	toX, _ := p.Transforms(&c)
	triangle(&c, vg.Point{X: toX(m.x), Y: c.Max.Y + 1})
}

// Thumbnail draws it in the legend.
func (pointer) Thumbnail(c *draw.Canvas) {
	triangle(c, vg.Point{X: c.Center().X, Y: c.Min.Y + 1})
}

func triangle(c *draw.Canvas, tip vg.Point) {
	c.FillPolygon(color.Black, []vg.Point{tip, tip.Add(vg.Point{X: -5, Y: 8}), tip.Add(vg.Point{X: 5, Y: 8})})
}
