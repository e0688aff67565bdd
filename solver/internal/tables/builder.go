package tables

import (
	"encoding/binary"
	"slices"
)

// minSpare, in bytes, holds most tables of one row.
const minSpare = 16

// Builder makes one table after another. Its zero value is ready.
type Builder struct {
	packed  []byte
	written int // the row after the last band that was packed

	// The band that is still growing, row after row.
	first, width, rows int
	breakpoints        []uint32
}

// Add copies a row. Rows come in rising order.
func (b *Builder) Add(number int, row []uint32) {
	if len(row) == 0 {
		return
	}
	if number != b.first+b.rows || len(row) != b.width {
		b.pack()
		b.first, b.width = number, len(row)
	}
	b.breakpoints = append(b.breakpoints, row...)
	b.rows++
}

// Finish returns the table, and starts the next.
func (b *Builder) Finish() (table Table) {
	if b.pack(); len(b.packed) > 0 {
		table = slices.Clip(b.packed)
	}
	// Small tables share an allocation: the next one takes what this one left.
	*b = Builder{packed: b.packed[len(b.packed):], breakpoints: b.breakpoints}
	return table
}

func (b *Builder) pack() {
	if b.rows == 0 {
		return
	}
	if cap(b.packed) < minSpare {
		b.packed = slices.Grow(b.packed, 32*minSpare)
	}
	b.put(b.first - b.written)
	b.put(b.rows)
	b.put(b.width)
	for column := range b.width {
		b.packCurve(b.breakpoints[column:])
	}
	b.written, b.rows, b.breakpoints = b.first+b.rows, 0, b.breakpoints[:0]
}

func (b *Builder) put(number int) { b.packed = binary.AppendUvarint(b.packed, uint64(number)) }

// packCurve takes the longest piece that it can, again and again. A policy's id
// is a digest of these bytes, so another choice of pieces would change every id.
func (b *Builder) packCurve(values []uint32) {
	b.put(int(values[0]))
	for left := b.rows - 1; left > 0; {
		p := longestPiece(values, b.width, left)
		length, rise := min(p.length, escape), zigzag(p.rise)
		if p.length == left {
			length = toTheEnd
		}
		b.packed = append(b.packed, byte(length<<4|min(rise, escape)))
		if length == escape {
			b.put(p.length - escape)
		}
		if rise >= escape {
			b.put(rise - escape)
		}
		values, left = values[p.length*b.width:], left-p.length
	}
}

// longestPiece finds the farthest of some values that a straight line from the
// first can reach while it rounds to each value on the way. Each of those narrows
// the slopes that remain, which are kept as fractions so that nothing is rounded.
func longestPiece(values []uint32, stride, most int) piece {
	start := int64(values[0])
	flat := 0
	for flat < most && int64(values[(flat+1)*stride]) == start {
		flat++
	}
	// Twice the slope is at least low/lowOver, and below high/highOver.
	best := piece{length: flat}
	low, lowOver, high, highOver := int64(-1), int64(flat), int64(1), int64(flat)
	for i := flat + 1; i <= most; i++ {
		twice, length := 2*(int64(values[i*stride])-start), int64(i)
		if twice*lowOver >= low*length && twice*highOver < high*length {
			best = piece{i, int(twice / 2)}
		}
		if (twice-1)*lowOver > low*length {
			low, lowOver = twice-1, length
		}
		if (twice+1)*highOver < high*length {
			high, highOver = twice+1, length
		}
		if low*highOver >= high*lowOver {
			break
		}
	}
	return best
}

func zigzag(n int) int { return max(2*n, -2*n-1) }
