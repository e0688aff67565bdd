package recursion

import (
	"math/bits"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/tables"
)

// choices turns the marks that sweeps leave on a plane into rows of breakpoints.
// Work is done only where a mark differs from its neighbour.
type choices struct {
	n     int
	marks []kernel.Marks // strip after strip
	loads [][]uint32     // by room: its row of the one-trip table

	row     []uint32
	builder tables.Builder
}

func (c *choices) reset(n int) {
	strips := n/cols + 1
	c.n, c.marks, c.loads = n, sized(c.marks, rowsBefore(strips)), sized(c.loads, strips*cols)
}

// rowsBefore counts the rows of the strips before this one.
func rowsBefore(strip int) int { return strip * (strip + 1) / 2 * cols }

func (c *choices) marksOf(strip int) []kernel.Marks {
	return c.marks[rowsBefore(strip):rowsBefore(strip+1)]
}

// realRooms has a bit for each of a strip's rooms that is within the capacity.
func (c *choices) realRooms(strip int) uint16 { return 1<<min(c.n+1-strip*cols, cols) - 1 }

// findLoads makes the one-trip rows of a strip's rooms from its runs of records.
func (c *choices) findLoads(strip int, costs, least []float64, margin float64, t ties) {
	marks, loads, rooms := c.marksOf(strip), c.loads[strip*cols:][:cols], c.realRooms(strip)
	for lane := range loads {
		loads[lane] = loads[lane][:0]
	}
	var began [cols]int
	var inside uint16
	for load := range len(marks) + 1 {
		var records uint16
		if load < len(marks) {
			records = marks[load].Record & rooms
		}
		for changed := records ^ inside; changed != 0; changed &= changed - 1 {
			lane := bits.TrailingZeros16(changed)
			if records&(1<<lane) != 0 {
				began[lane] = load
				continue
			}
			r := run{first: began[lane], last: load - 1, best: least[(load-1)*cols+lane]}
			if r.first > 0 {
				r.before = least[(r.first-1)*cols+lane]
			}
			loads[lane] = column{costs: costs[lane:], stride: cols, top: strip*cols + lane}.offer(loads[lane], r, margin, t)
		}
		inside = records
	}
}

func (c *choices) oneTripTable() tables.Table {
	for room, row := range c.loads[:c.n+1] {
		c.builder.Add(room, row)
	}
	return c.builder.Finish()
}

// proceedTable also sets, for each tile of rows, the first room at which any proceeds.
// Going straight on wins a tie: no detour for no gain.
func (c *choices) proceedTable(firstRooms []int) tables.Table {
	fill(firstRooms, c.n+1)
	last, lastRooms := c.n/cols, c.realRooms(c.n/cols)
	for z := range c.n + 1 {
		row, inside := c.row[:0], uint16(0)
		for strip := z / cols; strip <= last; strip++ {
			free := c.marks[rowsBefore(strip)+z].Free
			changed := free ^ (free<<1 | inside)
			if inside = free >> (cols - 1); strip == last {
				changed &= lastRooms
			}
			for ; changed != 0; changed &= changed - 1 {
				row = append(row, uint32(strip*cols+bits.TrailingZeros16(changed)-z))
			}
		}
		if c.row = row; len(row) > 0 {
			firstRooms[z/rows] = min(firstRooms[z/rows], z+int(row[0]))
			c.builder.Add(z, row)
		}
	}
	return c.builder.Finish()
}
