package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"io"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	width, height vg.Length = 570, 470
	margin        vg.Length = 16
	headingHeight vg.Length = 48
	legendWidth   vg.Length = 136
	dotsPerInch             = 144
)

// PNG returns the figure as a PNG file.
func (f *Figure) PNG() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	f.withinFont().draw(draw.New(canvas))
	return encode(vgimg.PngCanvas{Canvas: canvas})
}

// SVG returns the figure as an SVG file, in which names stay text.
func (f *Figure) SVG() ([]byte, error) {
	canvas := vgsvg.New(width, height)
	f.draw(draw.New(canvas))
	file, err := encode(canvas)
	// Few readers have the font that the text was measured in; these have the same widths.
	return bytes.ReplaceAll(file, []byte(`style="font-family:Liberation Sans;`),
		[]byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)), err
}

func encode(canvas io.WriterTo) ([]byte, error) {
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

func (f *Figure) draw(page draw.Canvas) {
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	top := vg.Point{X: page.Min.X, Y: page.Max.Y}
	heading, subheading := textStyle(17, color.Black), textStyle(12, color.Gray{0x55})
	page.FillText(heading, top, fit(heading, f.title, page.Size().X))
	page.FillText(subheading, top.Sub(vg.Point{Y: 22}), fit(subheading, f.route, page.Size().X))
	page = draw.Crop(page, 0, 0, 0, -headingHeight)

	p, legend := gonumplot.New(), gonumplot.NewLegend()
	f.x.configure(&p.X)
	f.y.configure(&p.Y)
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = sans(12), true, true, 8, 14
	for _, r := range f.regions() {
		p.Add(r)
		legend.Add(r.name, r)
	}
	if f.marked >= 0 {
		mark := pointer{f.x.value(f.marked)}
		p.Add(mark)
		legend.Add(fmt.Sprintf("Stop %d", f.marked+1), mark)
	}

	area := draw.Crop(page, 0, -legendWidth, 0, 0)
	if f.square {
		size := p.DataCanvas(area).Size()
		area = draw.Crop(area, 0, min(size.Y-size.X, 0), 0, min(size.X-size.Y, 0))
	}
	p.Draw(area)
	legend.Draw(draw.Crop(page, area.Size().X+margin, 0, 0, 0))
}

func (a axis) configure(target *gonumplot.Axis) {
	target.Min, target.Max, target.Padding = a.edge(0), a.edge(a.cells), 3
	target.Label.TextStyle.Font, target.Tick.Label.Font = sans(12), sans(11)
	target.Label.Text, target.Label.Padding = a.label, 6
	if a.unit != "" {
		target.Label.Text += " (" + fit(target.Label.TextStyle, a.unit, 120) + ")"
	}
	if a.belowZero != "" {
		target.Label.Text += "; below 0, " + a.belowZero
	}
	target.Tick.Marker, target.Tick.Length = gonumplot.ConstantTicks(a.ticks()), 4
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}
