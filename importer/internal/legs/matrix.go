package legs

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/textfile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Metric is what a leg is measured in.
type Metric string

// The metrics that routing engines give.
const (
	Duration Metric = "duration"
	Distance Metric = "distance"
)

// Unit returns the unit in which OSRM and VROOM give the metric.
func (m Metric) Unit() string {
	return map[Metric]string{Duration: "s", Distance: "m"}[m]
}

// Options settle what a matrix may leave open.
type Options struct {
	Table table.Options
	// Metric chooses a matrix of a response that has both.
	Metric Metric
	// InOrder says that the rows follow the places, whatever labels or waypoints say.
	InOrder bool
}

// Matrix holds legs from its rows to its columns.
type Matrix struct {
	// Unit is empty if the file names none.
	Unit string

	name     string // the file
	kind     string // what it is, for the report
	from, to axis
	// value returns NaN where there is no leg.
	value   func(i, j int) float64
	where   func(i, j int) string
	inOrder bool
	longest float64 // of the legs to the first place
	report  *report.Report
}

// axis is what a matrix knows of its rows, or of its columns.
type axis struct {
	size      int
	labels    []string
	waypoints []waypoint
}

type waypoint struct {
	location *restockv1.Location
	snapped  float64 // kilometres from the point that was asked for, if the engine says
}

// ReadMatrix reads an OSRM table response, or a matrix in CSV, TSV or xlsx.
func ReadMatrix(file *source.File, opts Options, out *report.Report) (*Matrix, error) {
	read := readGrid
	head, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(file.Head(1024)))) // cut anywhere, so it may end badly
	if head = bytes.TrimSpace(source.Unfence(head)); bytes.HasPrefix(head, []byte("{")) {
		read = readOSRM
	} else if bytes.HasPrefix(head, []byte("[")) {
		return nil, fmt.Errorf(`%s: line 1, column 1: a JSON list does not say what it measures; wrap it as {"durations": ...} or {"distances": ...}`, file.Path)
	}
	m, err := read(file, opts, out)
	if err != nil {
		return nil, err
	}
	m.inOrder, m.report = opts.InOrder, out
	return m, nil
}

// OptionsOf returns the options that concern a matrix.
func OptionsOf(opts *restockv1.ImportOptions) Options {
	return Options{table.OptionsOf(opts).In("--matrix-sheet", opts.GetMatrixSheet()), Metric(opts.GetMetric()), opts.GetMatrixOrder() == "rows"}
}

// roundingError reports whether a negative leg is one of those that OSRM gives between two
// points on one piece of road. -1 is how other programs say that there is no way.
func (m *Matrix) roundingError(x float64) bool {
	const share = 0.02
	if m.longest == 0 {
		for i := range m.from.size {
			if first := m.value(i, 0); first > m.longest {
				m.longest = first
			}
		}
	}
	return x != -1 && -x <= share*m.longest
}

// position is a place's row and column. Either is absent when below zero.
type position struct{ row, column int }

func (m *Matrix) cost(positions map[*Place]position, absence func(*Place) string) Cost {
	return func(from, to *Place) (float64, error) {
		start, end := positions[from], positions[to]
		switch {
		case start.row < 0:
			return 0, Missing(m.name, from, to, "no row is "+absence(from))
		case end.column < 0:
			return 0, Missing(m.name, from, to, "no column is "+absence(to))
		}
		switch x := m.value(start.row, end.column); {
		case math.IsNaN(x) && start == end:
			return 0, nil // two stops at one address, and an empty diagonal
		case math.IsNaN(x):
			return 0, Missing(m.where(start.row, end.column), from, to, "it is null or empty")
		case x < 0 && m.roundingError(x):
			m.report.Warnf("%s: %s is slightly below 0, and was read as 0", m.where(start.row, end.column), report.Number(x))
			return 0, nil
		case x < 0:
			return 0, Missing(m.where(start.row, end.column), from, to, report.Number(x)+" is negative")
		default:
			return x, nil
		}
	}
}
