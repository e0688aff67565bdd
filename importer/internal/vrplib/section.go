package vrplib

import (
	"math"

	"github.com/restockd/restock/importer/internal/report"
)

// record is a line of a section, without the number that leads it.
type record struct {
	line
	values []float64
}

// records reads a section with a line for each of count nodes or vehicles, in the
// order of their numbers. Those run from 1, or else all from 0. Each line has at least
// width values. A count of 0 is the number of lines.
func (e *entry) records(count, width int) ([]record, error) {
	if e == nil {
		return nil, nil
	}
	if count == 0 {
		count = len(e.body)
	}
	if len(e.body) != count {
		return nil, e.errorf("%s has %s, but DIMENSION is %d", e.name, report.Count(len(e.body), "line"), count)
	}
	listed := make([]record, count)
	first := 1.0
	for i, l := range e.body {
		numbers, err := l.numbers()
		if err != nil {
			return nil, err
		}
		if len(numbers) < 1+width {
			return nil, l.columnf(len(numbers), "a line of %s needs %d numbers", e.name, 1+width)
		}
		if listed[i] = (record{l, numbers}); numbers[0] == 0 {
			first = 0
		}
	}
	records := make([]record, count)
	for _, r := range listed {
		i, ok := index(r.values[0], first, count)
		if !ok {
			return nil, r.columnf(0, "%s is not a number from %v to %v", report.Number(r.values[0]), first, first+float64(count-1))
		}
		if records[i].number != 0 {
			return nil, r.columnf(0, "%s is on line %d already", report.Number(r.values[0]), records[i].number)
		}
		records[i] = record{r.line, r.values[1:]}
	}
	return records, nil
}

// index returns the position of x among count whole numbers that start at first.
func index(x, first float64, count int) (int, bool) {
	if x != math.Trunc(x) || x < first || x-first >= float64(count) {
		return 0, false
	}
	return int(x - first), true
}

// each calls visit with every number of a section, whatever its line breaks.
func (e *entry) each(visit func(x float64, l line, column int) error) error {
	for _, l := range e.body {
		numbers, err := l.numbers()
		if err != nil {
			return err
		}
		for column, x := range numbers {
			if err := visit(x, l, column); err != nil {
				return err
			}
		}
	}
	return nil
}

// nodeList reads a list of nodes, which may end in -1.
func (in *instance) nodeList(e *entry) ([]int, error) {
	var nodes []int
	err := e.each(func(x float64, l line, column int) error {
		if x == -1 {
			return nil
		}
		node, err := in.node(x, l, column)
		nodes = append(nodes, node)
		return err
	})
	return nodes, err
}

func (in *instance) node(x float64, l line, column int) (int, error) {
	node, ok := index(x, in.firstNumber, in.size)
	if !ok {
		return 0, l.columnf(column, "there is no node %s", report.Number(x))
	}
	return node, nil
}
