package plot

import (
	"image"
	"testing"

	"pgregory.net/rapid"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// covers casts a ray down from the middle of a cell, and counts the borders that it crosses.
func covers(polygon []image.Point, column, row int) bool {
	inside := false
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		if from.Y <= row && min(from.X, to.X) <= column && column < max(from.X, to.X) {
			inside = !inside
		}
	}
	return inside
}

func TestOutlinesCoverEachCellOfTheActionOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const action = restockv1.Action_ACTION_PROCEED
		cell := rapid.SampledFrom([]restockv1.Action{action, action, restockv1.Action_ACTION_RESTOCK})
		columns := rapid.SliceOfN(rapid.SliceOfN(cell, 8, 8), 1, 8).Draw(t, "columns")
		polygons := outlines(columns, action)
		for x, column := range columns {
			for y, has := range column {
				times := 0
				for _, polygon := range polygons {
					if covers(polygon, x, y) {
						times++
					}
				}
				if times > 1 || (times == 1) != (has == action) {
					t.Fatalf("the cell (%d, %d) has %v and is covered %d times", x, y, has, times)
				}
			}
		}
	})
}
