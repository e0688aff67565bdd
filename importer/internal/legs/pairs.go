package legs

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// A matrix may also come as a list, one row a leg.
var (
	fromColumn     = &table.Column{Name: "from", Also: []string{"from id", "origin", "origin id", "source", "input id"}}
	toColumn       = &table.Column{Name: "to", Also: []string{"to id", "destination", "destination id", "target", "target id"}}
	costColumn     = &table.Column{Name: "cost", Kind: table.Number, Also: []string{"total cost", "value"}}
	durationColumn = &table.Column{Name: "duration", Kind: table.Number, Also: []string{"time", "travel time", "minutes", "seconds"}}
	distanceColumn = &table.Column{Name: "distance", Kind: table.Number, Also: []string{"km", "miles", "length"}}

	pairSchema = table.Schema{
		Example: "from,to,cost",
		Columns: []*table.Column{fromColumn, toColumn, costColumn, durationColumn, distanceColumn},
	}
)

func isPairList(header *table.Grid) bool {
	names := func(column *table.Column) bool {
		for i := range header.Len() {
			key := words.Key(header.Cell(i))
			if key == column.Name || slices.ContainsFunc(column.Also, func(other string) bool { return words.Key(other) == key }) {
				return true
			}
		}
		return false
	}
	return names(fromColumn) && names(toColumn)
}

func readPairs(file *source.File, opts Options, out *report.Report) (*Matrix, error) {
	opts.Table.Renames = nil
	t, err := table.Open(file, pairSchema, opts.Table, out)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	column, err := measureColumn(t, opts.Metric)
	if err != nil {
		return nil, err
	}
	type entry struct {
		value float64
		row   int
	}
	var labels []string
	index, entries := map[string]int{}, map[[2]int]entry{}
	for t.Next() {
		var pair [2]int
		for k, label := range []string{t.Text(fromColumn), t.Text(toColumn)} {
			if _, known := index[label]; !known {
				index[label], labels = len(labels), append(labels, label)
			}
			pair[k] = index[label]
		}
		leg := entry{math.NaN(), t.Row()}
		if !isNoWay(t.Text(column)) {
			if leg.value, _, err = t.Number(column); err != nil {
				return nil, err
			}
		}
		if earlier, twice := entries[pair]; twice && earlier.value != leg.value {
			return nil, t.Errorf(column, "row %d gives this leg already", earlier.row)
		}
		entries[pair] = leg
	}
	m := &Matrix{name: t.Name(), kind: "a list of legs by " + column.Name, from: axis{size: len(labels), labels: labels}}
	m.to = m.from
	_, m.Unit = table.SplitUnit(t.Header(column))
	m.value = func(i, j int) float64 {
		if leg, ok := entries[[2]int{i, j}]; ok {
			return leg.value
		}
		return math.NaN()
	}
	m.where = func(i, j int) string {
		if leg, ok := entries[[2]int{i, j}]; ok {
			return t.At(leg.row, column)
		}
		return t.Name()
	}
	return m, t.Err()
}

func measureColumn(t *table.Table, metric Metric) (*table.Column, error) {
	wanted := map[Metric]*table.Column{Duration: durationColumn, Distance: distanceColumn}[metric]
	switch {
	case t.Has(wanted):
		return wanted, nil
	case t.Has(costColumn):
		return costColumn, nil
	case wanted != nil:
		return nil, fmt.Errorf("%s: no column is headed %s or cost", t.Name(), metric)
	case t.Has(durationColumn) && t.Has(distanceColumn):
		return nil, fmt.Errorf("%s: the list has both durations and distances; say which to save with --metric duration or --metric distance", t.Name())
	case t.Has(durationColumn):
		return durationColumn, nil
	case t.Has(distanceColumn):
		return distanceColumn, nil
	}
	return nil, fmt.Errorf("%s: no column is headed cost, duration or distance", t.Name())
}
