package plot

import (
	"image/color"
	"time"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Savings is a picture of what some rules had saved by each date.
type Savings struct {
	Route, CostUnit string
	// Dates rise, and there is at least one.
	Dates []time.Time
	// Curves are drawn in the styles of savingStyles, in order.
	Curves []Curve
}

// Curve is one rule's saving on each date.
type Curve struct {
	Name  string
	Saved []float64
}

// savingStyles are for a rule of thumb, restock, a bound that none can pass, and a variant.
var savingStyles = []draw.LineStyle{
	{Color: color.RGBA{0x99, 0x77, 0x00, 0xff}, Width: 1.5},
	{Color: color.RGBA{0x00, 0x44, 0x88, 0xff}, Width: 2.5},
	{Color: color.Gray{0x77}, Width: 1.5, Dashes: []vg.Length{5, 3}},
	{Color: color.RGBA{0x66, 0x99, 0xcc, 0xff}, Width: 2.5},
}

// Save writes the picture as PNG or SVG, by the path's extension.
func (s Savings) Save(path string) error {
	labels := &Figure{route: s.Route, y: axis{label: "Saved so far", unit: s.CostUnit}}
	if hasExtension(path, ".png") {
		labels = labels.withinFont()
	}
	return save(path, 720, 420, func(page draw.Canvas) {
		top := vg.Point{X: page.Min.X, Y: page.Max.Y}
		heading, subheading := textStyle(17, color.Black), textStyle(12, color.Gray{0x55})
		page.FillText(heading, top, "Saving over driving until short")
		page.FillText(subheading, top.Sub(vg.Point{Y: 22}), fit(subheading, labels.route, page.Size().X))
		s.chart(labels.y).Draw(draw.Crop(page, 0, 0, 0, -headingHeight))
	})
}

func (s Savings) chart(y axis) *gonumplot.Plot {
	const day, dateTicks = 24 * time.Hour, 6
	p := gonumplot.New()
	p.Legend.TextStyle.Font, p.Legend.Top, p.Legend.Left = sans(12), true, true
	p.Legend.Padding, p.Legend.XOffs, p.Legend.ThumbnailWidth = 6, 12, 26
	p.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.5}})

	// A day's saving is in hand at its end.
	start, low, high := s.Dates[0], 0.0, 0.0
	for i, curve := range s.Curves {
		line := &plotter.Line{XYs: plotter.XYs{{}}, LineStyle: savingStyles[i]}
		for j, saved := range curve.Saved {
			total := line.XYs[j].Y + saved
			line.XYs = append(line.XYs, plotter.XY{X: float64(s.Dates[j].Sub(start)/day + 1), Y: total})
			low, high = min(low, total), max(high, total)
		}
		p.Add(line)
		p.Legend.Add(curve.Name, line)
	}
	if high == low {
		high++
	}
	y.cells, y.step = 1, 1.04*(high-low)
	y.first = low + y.step/2
	y.configure(&p.Y)

	days := int(s.Dates[len(s.Dates)-1].Sub(start)/day) + 1
	axis{first: float64(days) / 2, step: float64(days), cells: 1}.configure(&p.X)
	var ticks gonumplot.ConstantTicks
	for at := 0; at < days; at += (days + dateTicks - 1) / dateTicks {
		ticks = append(ticks, gonumplot.Tick{Value: float64(at), Label: start.AddDate(0, 0, at).Format(time.DateOnly)})
	}
	p.X.Tick.Marker = ticks
	return p
}
