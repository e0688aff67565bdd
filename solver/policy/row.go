package policy

import "github.com/restockd/restock/solver/internal/tables"

// row is a set of levels as rising breakpoints, each of which enters or leaves the set.
type row []uint32

// rowBuffer keeps all but the most ragged rows off the heap.
type rowBuffer [32]uint32

func contains(table tables.Table, number, level int) bool {
	var buffer rowBuffer
	return row(table.Row(number, buffer[:0])).passed(level)%2 == 1
}

// lastOfRun finds a row's latest run of members that begins at or below a level, and
// returns the run's last member, which may lie above that level.
func lastOfRun(table tables.Table, number, level, top int) (last int, ok bool) {
	var buffer rowBuffer
	r := row(table.Row(number, buffer[:0]))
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

// firstOf returns a row's first breakpoint, or 0 if it has none.
func firstOf(table tables.Table, number int) int {
	var buffer rowBuffer
	table.Row(number, buffer[:0:1])
	return int(buffer[0])
}

// passed counts the breakpoints at or below a level.
func (r row) passed(level int) (count int) {
	for count < len(r) && int(r[count]) <= level {
		count++
	}
	return count
}

func (r row) risesWithin(levels uint32) bool {
	for i := 1; i < len(r); i++ {
		if r[i] <= r[i-1] {
			return false
		}
	}
	return r[len(r)-1] <= levels
}
