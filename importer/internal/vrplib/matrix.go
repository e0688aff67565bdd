package vrplib

import (
	"strings"

	"github.com/restockd/restock/importer/internal/report"
)

// layout is the part of a matrix that a file lists, row by row.
type layout struct{ below, diagonal, above bool }

// A triangle by columns is the opposite triangle by rows, as the matrix is symmetric.
var layouts = map[string]layout{
	"FULL_MATRIX":    {below: true, diagonal: true, above: true},
	"LOWER_ROW":      {below: true},
	"UPPER_COL":      {below: true},
	"LOWER_DIAG_ROW": {below: true, diagonal: true},
	"UPPER_DIAG_COL": {below: true, diagonal: true},
	"UPPER_ROW":      {above: true},
	"LOWER_COL":      {above: true},
	"UPPER_DIAG_ROW": {above: true, diagonal: true},
	"LOWER_DIAG_COL": {above: true, diagonal: true},
}

// offset returns where the leg between two different nodes stands, in a matrix of n.
func (l layout) offset(i, j, n int) int {
	if l.below && l.above {
		return i*n + j
	}
	low, high, d := min(i, j), max(i, j), 0
	if l.diagonal {
		d = 1
	}
	if l.below {
		return high*(high-1)/2 + high*d + low
	}
	return low*(n-1+d) - low*(low-1)/2 + high - low - 1 + d
}

func (l layout) entries(n int) int {
	switch {
	case l.below && l.above:
		return n * n
	case l.diagonal:
		return n * (n + 1) / 2
	}
	return n * (n - 1) / 2
}

func (in *instance) readMatrix(e *entry) error {
	var values []float64
	if err := e.each(func(x float64, _ line, _ int) error { values = append(values, x); return nil }); err != nil {
		return err
	}
	format, n := in.word("EDGE_WEIGHT_FORMAT"), in.size
	if format == "" && len(values) == n*n {
		format = "FULL_MATRIX"
	}
	l, known := layouts[format]
	switch {
	case format == "":
		return e.errorf("there is no EDGE_WEIGHT_FORMAT to say which part of the matrix this is")
	case !known:
		return in.entries["EDGE_WEIGHT_FORMAT"].errorf("%s is not a layout of a matrix, such as FULL_MATRIX or LOWER_ROW", report.Quote(format))
	case len(values) != l.entries(n):
		return e.errorf("EDGE_WEIGHT_SECTION has %d numbers, but a %s of %d nodes has %d", len(values), format, n, l.entries(n))
	}
	in.weights = weights{
		distance: func(from, to int) float64 { return values[l.offset(from, to, n)] },
		usual:    asGiven,
		origin:   "the instance's " + strings.ToLower(format),
	}
	return nil
}
