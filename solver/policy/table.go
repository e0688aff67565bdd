package policy

import (
	"fmt"
	"sort"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// table is a list of rows, grouped in bands of equal width.
type table []*restockv1.Band

// row is a set of levels as rising breakpoints, each of which enters or leaves the set.
type row []uint32

func (t table) row(number int) row {
	after := sort.Search(len(t), func(i int) bool { return int(t[i].FirstRow) > number })
	if after == 0 {
		return nil
	}
	band := t[after-1]
	width := int(band.Width)
	offset := number - int(band.FirstRow)
	if offset >= len(band.Breakpoints)/width {
		return nil
	}
	return band.Breakpoints[offset*width:][:width]
}

func (t table) check(rows int, levels uint32) error {
	var free uint64
	for i, band := range t {
		width, count := uint64(band.GetWidth()), uint64(len(band.GetBreakpoints()))
		if width == 0 || count == 0 || count%width != 0 {
			return fmt.Errorf("band %d does not hold whole rows", i)
		}
		end := uint64(band.FirstRow) + count/width
		if uint64(band.FirstRow) < free || end > uint64(rows) {
			return fmt.Errorf("band %d overlaps another or lies outside the table", i)
		}
		free = end
		for rest := band.Breakpoints; len(rest) > 0; rest = rest[width:] {
			if !row(rest[:width]).risesWithin(levels) {
				return fmt.Errorf("band %d has breakpoints out of order or range", i)
			}
		}
	}
	return nil
}

func (r row) risesWithin(levels uint32) bool {
	for i := 1; i < len(r); i++ {
		if r[i] <= r[i-1] {
			return false
		}
	}
	return r[len(r)-1] <= levels
}

// passed counts the breakpoints at or below a level.
func (r row) passed(level int) int {
	return sort.Search(len(r), func(i int) bool { return int(r[i]) > level })
}

func (r row) contains(level int) bool { return r.passed(level)%2 == 1 }

// lastOfRun finds the latest run of members that begins at or below a level, and
// returns the run's last member, which may lie above that level.
func (r row) lastOfRun(level, top int) (last int, ok bool) {
	passed := r.passed(level)
	if passed == 0 {
		return 0, false
	}
	end := (passed - 1) | 1
	if end == len(r) {
		return top, true
	}
	return int(r[end]) - 1, true
}
