package vrplib

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/restockd/restock/importer/internal/legs"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// weights are an instance's legs.
type weights struct {
	// distance is before any rounding.
	distance func(from, to int) float64
	// usual is the rounding that the header stands for.
	usual rounding
	// origin says where the distances come from.
	origin string
}

// metric is a way to find a leg from coordinates.
type metric struct {
	between func(a, b []float64) float64
	usual   rounding
}

var metrics = map[string]metric{
	"EUC":   {euclidean, nearest},
	"EXACT": {euclidean, unrounded},
	"CEIL":  {euclidean, upward},
	"FLOOR": {euclidean, downward},
	"MAN":   {manhattan, nearest},
	"MAX":   {chebyshev, nearest},
	"ATT":   {func(a, b []float64) float64 { return math.Sqrt(squaredDistance(a, b) / 10) }, upward},
	"GEO":   {func(a, b []float64) float64 { return radians(degrees(a), degrees(b)) * 6378.388 }, nextAbove},
	"GEOM":  {func(a, b []float64) float64 { return radians(a, b) * 6378388 }, nextAbove},
}

func (in *instance) readWeights() error {
	kind := in.word("EDGE_WEIGHT_TYPE")
	if e := in.entries["EDGE_WEIGHT_SECTION"]; e != nil {
		if kind != "EXPLICIT" && kind != "" {
			return e.errorf("EDGE_WEIGHT_SECTION gives the legs, but EDGE_WEIGHT_TYPE is %.40s, not EXPLICIT", kind)
		}
		return in.readMatrix(e)
	}
	family, axes, _ := strings.Cut(kind, "_")
	m, known := metrics[family]
	switch {
	case kind == "":
		return fmt.Errorf("%s: there is no EDGE_WEIGHT_TYPE to say how long the legs are", in.path)
	case kind == "EXPLICIT":
		return in.entries["EDGE_WEIGHT_TYPE"].errorf("the legs are EXPLICIT, but there is no EDGE_WEIGHT_SECTION")
	case !known || axes != "" && axes != "2D" && axes != "3D":
		return in.entries["EDGE_WEIGHT_TYPE"].errorf("legs of the type %.40s are not read; those that are: "+
			"EXPLICIT, ATT, GEO, GEOM, and EUC, EXACT, CEIL, FLOOR, MAN or MAX with _2D or _3D", kind)
	case in.entries["NODE_COORD_SECTION"] == nil:
		return in.entries["EDGE_WEIGHT_TYPE"].errorf("%s needs a NODE_COORD_SECTION", kind)
	}
	width := map[bool]int{false: 2, true: 3}[axes == "3D"]
	points, err := in.entries["NODE_COORD_SECTION"].records(in.size, width)
	for _, point := range points {
		if len(point.values) != width {
			err = cmp.Or(err, point.columnf(width+1, "a node of %s has %d coordinates", kind, width))
		}
	}
	// LKH rounds after it has multiplied by SCALE.
	if scale, _ := in.number("SCALE"); scale > 1 && family != "EXACT" {
		whole := m.usual
		m.usual = rounding{fmt.Sprintf("rounded to multiples of 1/%v", scale), func(x float64) float64 { return whole.apply(x*scale) / scale }}
	}
	in.weights = fromPoints(points, m, kind)
	return err
}

func fromPoints(points []record, m metric, kind string) weights {
	return weights{
		distance: func(from, to int) float64 { return m.between(points[from].values, points[to].values) },
		usual:    m.usual,
		origin:   kind + " distances",
	}
}

func euclidean(a, b []float64) float64 { return math.Sqrt(squaredDistance(a, b)) }

func squaredDistance(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64((a[i] - b[i]) * (a[i] - b[i])) // unfused, so that every processor rounds alike
	}
	return sum
}

func manhattan(a, b []float64) (sum float64) {
	for i := range a {
		sum += math.Abs(a[i] - b[i])
	}
	return sum
}

func chebyshev(a, b []float64) (most float64) {
	for i := range a {
		most = max(most, math.Abs(a[i]-b[i]))
	}
	return most
}

// degrees converts TSPLIB's DDD.MM, with the π of six decimals that it prescribes.
func degrees(point []float64) []float64 {
	convert := func(x float64) float64 {
		whole, minutes := math.Modf(x)
		return (whole + 5*minutes/3) * 3.141592 / math.Pi
	}
	return []float64{convert(point[0]), convert(point[1])}
}

// radians returns the angle between two points of latitude and longitude.
func radians(a, b []float64) float64 {
	return legs.Kilometres(&restockv1.Location{Lat: a[0], Lon: a[1]}, &restockv1.Location{Lat: b[0], Lon: b[1]}) / legs.EarthRadius
}
