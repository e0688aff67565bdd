package plot

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	width, height vg.Length = 570, 470
	margin        vg.Length = 16
	headingHeight vg.Length = 48
	legendWidth   vg.Length = 136
	dotsPerInch             = 144

	panelWidth, panelHeight vg.Length = 400, 190
	captionHeight           vg.Length = 22
)

// Save writes the figure as PNG or SVG, whichever the path ends in. In SVG, names stay text.
func (f *Figure) Save(path string) error {
	if hasExtension(path, ".png") {
		f = f.withinFont()
	}
	if len(f.panels) == 0 {
		return save(path, width, height, f.draw)
	}
	tiles := f.tiles()
	return save(path, 2*margin+legendWidth+vg.Length(tiles.Cols)*panelWidth, 2*margin+headingHeight+vg.Length(tiles.Rows)*panelHeight, f.draw)
}

func (f *Figure) tiles() draw.Tiles {
	columns := min(max(int(math.Sqrt(float64(len(f.panels)))), 1), len(f.panels))
	return draw.Tiles{Cols: columns, Rows: (len(f.panels) + columns - 1) / columns, PadX: margin, PadY: margin}
}

func (f *Figure) draw(page draw.Canvas) {
	top := vg.Point{X: page.Min.X, Y: page.Max.Y}
	heading, subheading := textStyle(17, color.Black), textStyle(12, color.Gray{0x55})
	page.FillText(heading, top, fit(heading, f.title, page.Size().X))
	page.FillText(subheading, top.Sub(vg.Point{Y: 22}), fit(subheading, strings.Trim(f.route+". "+f.note, ". "), page.Size().X))
	page = draw.Crop(page, 0, 0, 0, -headingHeight)

	area, shown := draw.Crop(page, 0, -legendWidth, 0, 0), f.panels
	for i, panel := range f.panels {
		tiles, caption := f.tiles(), textStyle(12, color.Black)
		tile := tiles.At(area, i%tiles.Cols, i/tiles.Cols)
		tile.FillText(caption, vg.Point{X: tile.Min.X, Y: tile.Max.Y}, fit(caption, panel.title, tile.Size().X))
		panel.drawStates(draw.Crop(tile, 0, 0, 0, -captionHeight))
	}
	if len(f.panels) == 0 {
		area, shown = f.drawStates(area), []*Figure{f}
	}
	legend := legendOf(shown)
	legend.Draw(draw.Crop(page, area.Size().X+margin, 0, 0, 0))
}

// drawStates returns the part of the area that it used.
func (f *Figure) drawStates(area draw.Canvas) draw.Canvas {
	p := gonumplot.New()
	f.x.configure(&p.X)
	f.y.configure(&p.Y)
	for _, r := range f.regions() {
		p.Add(r)
	}
	if f.marked >= 0 {
		p.Add(pointer{f.x.value(f.marked)})
	}
	if f.square {
		size := p.DataCanvas(area).Size()
		area = draw.Crop(area, 0, min(size.Y-size.X, 0), 0, min(size.X-size.Y, 0))
	}
	p.Draw(area)
	return area
}

func legendOf(figures []*Figure) gonumplot.Legend {
	legend := gonumplot.NewLegend()
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = sans(12), true, true, 8, 14
	for _, r := range palette {
		if slices.ContainsFunc(figures, func(f *Figure) bool { return len(outlines(f.actions, r.action)) > 0 }) {
			legend.Add(r.name, r)
		}
	}
	if marked := figures[0].marked; marked >= 0 {
		legend.Add(fmt.Sprintf("Stop %d", marked+1), pointer{})
	}
	return legend
}

func (a axis) configure(target *gonumplot.Axis) {
	target.Min, target.Max, target.Padding = a.edge(0), a.edge(a.cells), 3
	target.Label.TextStyle.Font, target.Tick.Label.Font = sans(12), sans(11)
	target.Label.Text, target.Label.Padding = fit(target.Label.TextStyle, a.label, 220), 6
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
