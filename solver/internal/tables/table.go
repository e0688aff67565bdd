package tables

import (
	"encoding/binary"
	"errors"
	"iter"
	"math"
	"slices"
)

// Table is rows of breakpoints, packed. One that was not built here must pass
// [Checker.Check] before it is read.
//
// It is a list of bands: consecutive rows with equally many breakpoints. A band is
// the count of empty rows before it, its rows and its width, and then a curve for
// each column. A curve is its first value, and then pieces up to the last row.
type Table []byte

// A piece begins with a byte that holds its length and its rise, four bits each.
const (
	toTheEnd = 0  // a length: all the rows that remain
	escape   = 15 // what there is beyond this follows as a number
)

// piece is a straight line over some rows.
type piece struct{ length, rise int }

// at is how far the line has risen after some rows, to the nearest level. Halves go up.
func (p piece) at(rows int) int {
	numerator, denominator := 2*int64(p.rise)*int64(rows)+int64(p.length), 2*int64(p.length)
	if numerator < 0 {
		numerator -= denominator - 1
	}
	return int(numerator / denominator)
}

// Row appends the breakpoints of one row to a buffer.
func (t Table) Row(number int, buffer []uint32) []uint32 {
	for r, end := (reader{data: t}), 0; r.more(); {
		first := end + r.number()
		if number < first {
			break
		}
		rows, width := r.number(), r.number()
		end = first + rows
		for column := range width {
			value := r.number()
			for row := first; ; {
				if row == number {
					buffer = append(buffer, uint32(value))
				}
				if row == end-1 || row >= number && column == width-1 {
					break
				}
				p := r.piece(end - 1 - row)
				if row < number && number < row+p.length {
					buffer = append(buffer, uint32(value+p.at(number-row)))
				}
				row, value = row+p.length, value+p.rise
			}
		}
		if number < end {
			break
		}
	}
	return buffer
}

// Band is consecutive rows with equally many breakpoints, one row after another.
type Band struct {
	FirstRow, Width int
	Breakpoints     []uint32
}

// Bands unpacks the table.
func (t Table) Bands() iter.Seq[Band] {
	return func(yield func(Band) bool) {
		var curve []int32
		for r, end := (reader{data: t}), 0; r.more(); {
			first, rows, width := end+r.number(), r.number(), r.number()
			band := Band{first, width, make([]uint32, rows*width)}
			curve = slices.Grow(curve[:0], rows)[:rows]
			for column := range width {
				r.curve(curve, math.MaxInt32)
				for row, value := range curve {
					band.Breakpoints[row*width+column] = uint32(value)
				}
			}
			if end = first + rows; !yield(band) {
				return
			}
		}
	}
}

// Checker checks the tables of one policy.
type Checker struct {
	// Rows and Levels bound a table's rows and its breakpoints' values.
	Rows, Levels int
	// Budget is how many more breakpoints the tables may hold. A few bytes can
	// stand for a great many, and this bounds the work of unpacking them.
	Budget int

	curve, before []int32
}

// Check returns an error unless the table is whole, and its rows rise within the limits.
func (c *Checker) Check(t Table) error {
	r := reader{data: t}
	for end := 0; r.more(); {
		gap, rows, width := r.number(), r.number(), r.number()
		switch {
		case r.failed || rows == 0 || width == 0:
			return errors.New("a band does not hold whole rows")
		case gap > c.Rows-end-rows:
			return errors.New("a band lies outside the table")
		case width > c.Budget/rows:
			return errors.New("the tables hold too many breakpoints")
		}
		end, c.Budget = end+gap+rows, c.Budget-rows*width
		for column := range width {
			c.curve, c.before = slices.Grow(c.before[:0], rows)[:rows], c.curve
			if r.curve(c.curve, c.Levels); r.failed {
				return errors.New("a curve is cut short, or leaves the table")
			}
			for row := 0; column > 0 && row < rows; row++ {
				if c.curve[row] <= c.before[row] {
					return errors.New("a band has breakpoints out of order")
				}
			}
		}
	}
	return nil
}

// maxNumber is far above any count of rows or levels, and keeps sums from overflowing.
const maxNumber = 1 << 24

// reader takes a table apart. After a failure it gives only zeros.
type reader struct {
	data   []byte
	next   int
	failed bool
}

func (r *reader) more() bool { return r.next < len(r.data) }

func (r *reader) fail() { r.next, r.failed = len(r.data), true }

func (r *reader) number() int {
	number, size := binary.Uvarint(r.data[r.next:])
	if size <= 0 || size > 4 || number > maxNumber {
		r.fail()
		return 0
	}
	r.next += size
	return int(number)
}

// piece reads the next piece of a curve that has some rows left. There must be more to read.
func (r *reader) piece(left int) piece {
	length, rise := int(r.data[r.next]>>4), int(r.data[r.next]&15)
	r.next++
	switch length {
	case toTheEnd:
		length = left
	case escape:
		length += r.number()
	}
	if rise == escape {
		rise += r.number()
	}
	return piece{length, rise>>1 ^ -(rise & 1)}
}

// curve unpacks a value for each row, and fails unless all are from 0 to top.
func (r *reader) curve(values []int32, top int) {
	value := r.number()
	values[0], values = int32(value), values[1:]
	for len(values) > 0 && r.more() && value <= top {
		p := r.piece(len(values))
		if p.length > len(values) || value+p.rise < 0 {
			break
		}
		// Bresenham's steps give piece.at for each row, with one division in all.
		whole, part := p.rise/p.length, 2*(p.rise%p.length)
		if part < 0 {
			whole, part = whole-1, part+2*p.length
		}
		excess := p.length
		for i := range values[:p.length] {
			if value, excess = value+whole, excess+part; excess >= 2*p.length {
				value, excess = value+1, excess-2*p.length
			}
			values[i] = int32(value)
		}
		values = values[p.length:]
	}
	if len(values) > 0 || value > top {
		r.fail()
	}
}
