package plot

import (
	"image"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// strip is one run of cells from each of some neighbouring columns.
type strip struct {
	bottom, top []image.Point
}

// outlines returns polygons, in cell edges, that cover exactly the cells with an
// action. A region costs a few points for each bend of its border, not for each cell.
func outlines(columns [][]restockv1.Action, action restockv1.Action) [][]image.Point {
	var all, open []*strip
	for x, column := range columns {
		var extended []*strip
		for low, high := 0, 0; low < len(column); low = high {
			for high < len(column) && column[high] == column[low] {
				high++
			}
			if column[low] != action {
				continue
			}
			s := new(strip)
			if i := slices.IndexFunc(open, func(s *strip) bool { return s.touches(low, high) }); i >= 0 {
				s = open[i]
				open = slices.Delete(open, i, i+1)
			} else {
				all = append(all, s)
			}
			s.bottom, s.top = extend(s.bottom, x, low), extend(s.top, x, high)
			extended = append(extended, s)
		}
		open = extended
	}

	polygons := make([][]image.Point, len(all))
	for i, s := range all {
		slices.Reverse(s.top)
		polygons[i] = slices.Concat(s.bottom, s.top)
	}
	return polygons
}

func (s *strip) touches(low, high int) bool {
	return low < s.top[len(s.top)-1].Y && s.bottom[len(s.bottom)-1].Y < high
}

// extend carries a border across column x at height y.
func extend(border []image.Point, x, y int) []image.Point {
	if last := len(border) - 1; last >= 0 && border[last].Y == y {
		border[last].X++
		return border
	}
	return append(border, image.Pt(x, y), image.Pt(x+1, y))
}
