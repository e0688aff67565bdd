package table

import (
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/report"
)

// headerDepth is how many rows, empty ones aside, are searched for the header.
const headerDepth = 50

// candidate is the likeliest header of one view.
type candidate struct {
	view
	header  row
	columns map[*Column]bool
	width   int // of the header, or of most rows if that is more
}

// locate finds the sheet or separator, and the row, that name the most columns.
func locate(path string, views []view, schema Schema, opts Options) (candidate, error) {
	words := newVocabulary(schema, opts.Renames)
	var found []candidate
	var failure error
	for _, v := range views {
		if v.separator == ' ' {
			continue // a header has spaces of its own
		}
		top, err := v.top(headerDepth)
		if err != nil && (failure == nil || v.separator == ',') {
			failure = readError(v, err)
		}
		best := candidate{view: v}
		for _, r := range top {
			if columns := words.columnsIn(r.cells); len(columns) > len(best.columns) {
				best.header, best.columns = r, columns
			}
		}
		if len(best.columns) > 0 {
			slices.SortFunc(top, func(a, b row) int { return a.width - b.width })
			best.width = max(best.header.width, top[len(top)/2].width)
			found = append(found, best)
		} else if err != nil && v.sheet != "" {
			return candidate{}, failure // the damaged sheet may be the one
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return len(b.columns) - len(a.columns) })
	switch {
	case len(found) == 0 && failure != nil:
		return candidate{}, failure
	case len(found) == 0:
		return candidate{}, fmt.Errorf("%s: rows 1 to %d: no row names the columns; write a header like %q, or name yours with --column NAME=HEADER",
			path, headerDepth, schema.Example)
	case found[0].sheet == "":
		return found[0], nil
	}
	return chooseSheet(path, found, schema, opts)
}

func chooseSheet(path string, sheets []candidate, schema Schema, opts Options) (candidate, error) {
	sheets = preferring(sheets, func(c candidate) bool { return len(c.columns) > 1 })
	sheets = preferring(sheets, func(c candidate) bool {
		return slices.ContainsFunc(schema.Telltale, func(column *Column) bool { return c.columns[column] })
	})
	if len(sheets) > 1 {
		var names []string
		for _, sheet := range sheets {
			names = append(names, sheet.sheet)
		}
		return candidate{}, severalSheets(path, names, opts)
	}
	return sheets[0], nil
}

func severalSheets(path string, names []string, opts Options) error {
	for i, name := range names {
		names[i] = report.Quote(name)
	}
	return fmt.Errorf("%s: the table could be any of the sheets %s; choose one with %s", path, report.List(names), opts.SheetFlag)
}

// preferring keeps the candidates that pass, if any do.
func preferring(all []candidate, pass func(candidate) bool) []candidate {
	if !slices.ContainsFunc(all, pass) {
		return all
	}
	return slices.DeleteFunc(all, func(c candidate) bool { return !pass(c) })
}
