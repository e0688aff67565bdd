package plot

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const panelSide, panelHeading, keyHeight vg.Length = 400, 28, 22

// roundColours is Okabe and Ito's palette, without its yellow and black.
var roundColours = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// Plans are maps of rounds, side by side and on one scale. Every customer needs a location.
type Plans []struct {
	Title  string
	Rounds []*restockv1.Route
}

// Save writes the maps as PNG or SVG.
func (plans Plans) Save(path string) error {
	count := vg.Length(len(plans))
	return save(path, count*(panelSide+margin)+margin, panelSide+panelHeading+keyHeight+2*margin, func(page draw.Canvas) {
		area := plans.area()
		for i, plan := range plans {
			corner := vg.Point{X: page.Min.X + vg.Length(i)*(panelSide+margin), Y: page.Min.Y + keyHeight}
			heading := textStyle(15, color.Black)
			page.FillText(heading, vg.Point{X: corner.X, Y: page.Max.Y}, fit(heading, plan.Title, panelSide))
			panel := panel{draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: panelSide, Y: panelSide})}}, area}
			panel.draw(plan.Rounds)
		}
		page.FillText(textStyle(11, color.Gray{0x55}), vg.Point{X: page.Min.X, Y: page.Min.Y + 12},
			"A square is the depot or another site. A ring marks a round's first stop. Dashes lead out and home. North is up.")
	})
}

// area is a square of the earth, in degrees of latitude, around a centre.
type area struct{ lat, lon, side float64 }

func (plans Plans) area() area {
	var places []*restockv1.Location
	for _, route := range plans[0].Rounds {
		for _, customer := range route.Customers {
			places = append(places, customer.Location)
		}
		for _, site := range route.Sites {
			if site.Location != nil {
				places = append(places, site.Location)
			}
		}
	}
	a := area{lat: places[0].Lat, lon: places[0].Lon}
	var west, east, south, north float64
	for _, place := range places {
		x, y := a.offset(place)
		west, east, south, north = min(west, x), max(east, x), min(south, y), max(north, y)
	}
	return area{a.lat + (south+north)/2, a.lon + (west+east)/2/a.narrowing(), 1.12 * max(east-west, north-south, 1e-6)}
}

func (a area) narrowing() float64 { return max(math.Cos(a.lat*math.Pi/180), 0.01) }

func (a area) offset(place *restockv1.Location) (x, y float64) {
	return math.Remainder(place.Lon-a.lon, 360) * a.narrowing(), place.Lat - a.lat
}

type panel struct {
	draw.Canvas
	area area
}

func (p panel) point(place *restockv1.Location) vg.Point {
	x, y := p.area.offset(place)
	return p.Center().Add(vg.Point{X: panelSide * vg.Length(x/p.area.side), Y: panelSide * vg.Length(y/p.area.side)})
}

func (p panel) draw(rounds []*restockv1.Route) {
	p.SetColor(color.Gray{0xf5})
	p.Fill(p.Path())
	customers := 0
	for _, route := range rounds {
		customers += len(route.Customers)
	}
	dot := vg.Length(min(max(24/math.Sqrt(float64(customers)), 1.2), 3.2))
	for i, route := range rounds {
		colour := roundColours[i%len(roundColours)]
		var stops []vg.Point
		for _, customer := range route.Customers {
			stops = append(stops, p.point(customer.Location))
			p.DrawGlyph(draw.GlyphStyle{Color: colour, Radius: dot, Shape: draw.CircleGlyph{}}, stops[len(stops)-1])
		}
		p.StrokeLines(draw.LineStyle{Color: colour, Width: dot / 2}, stops)
		p.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: dot + 2.5, Shape: draw.RingGlyph{}}, stops[0])
		for _, site := range route.Sites {
			if site.Id == "depot" && site.Location != nil {
				p.StrokeLines(draw.LineStyle{Color: colour, Width: dot / 3, Dashes: []vg.Length{4, 3}},
					[]vg.Point{stops[0], p.point(site.Location), stops[len(stops)-1]})
			}
		}
	}
	for _, route := range rounds {
		for _, site := range route.Sites {
			if site.Location != nil {
				p.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.BoxGlyph{}}, p.point(site.Location))
			}
		}
	}
}
