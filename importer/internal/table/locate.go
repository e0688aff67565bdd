package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/units"
	"github.com/restockd/restock/importer/internal/words"
)

// headerDepth is how many rows, empty ones aside, are searched for the header.
const headerDepth = 50

// candidate is the likeliest header of one view.
type candidate struct {
	view
	top []row
	// The header is top[first:last+1]: one row or two.
	first, last int
	headers     []string
	columns     map[*Column]bool
	score       int
}

// locate finds the row that names the most columns: under the best separator, or in each
// sheet that holds such a table. If there is none, it returns the likeliest with its error.
func locate(path string, views []view, v *vocabulary) ([]candidate, error) {
	var found []candidate
	var wordiest candidate
	var failure error
	for _, view := range views {
		if view.separator == ' ' {
			continue // a header has spaces of its own
		}
		top, err := view.top(headerDepth)
		if err != nil && (failure == nil || view.separator == ',') {
			failure = readError(view, err)
		}
		if best := bestHeader(view, top, v); best.score > 0 {
			found = append(found, best)
		} else if err != nil && view.sheet != "" {
			return nil, failure // the damaged sheet may be the one
		}
		for i, r := range top {
			if n := len(r.cells) - r.numbers(); n > wordiest.score {
				wordiest = candidate{view: view, top: top, first: i, last: i, headers: r.texts(), score: n}
			}
		}
	}
	switch {
	case len(found) > 0 && found[0].sheet == "":
		return []candidate{slices.MaxFunc(found, func(a, b candidate) int {
			return cmp.Or(a.score-b.score, min(len(a.headers), 2)-min(len(b.headers), 2))
		})}, nil
	case len(found) > 0:
		return chooseSheets(found, v.schema), nil
	case failure != nil:
		return nil, failure
	case wordiest.score > 0:
		if found = []candidate{wordiest}; v.renames.numbers(path) {
			return found, nil
		}
	}
	return found, fmt.Errorf("%s: in rows 1 to %d, no row names the columns; write a header like %q; or name yours with --column NAME=HEADER",
		path, headerDepth, v.schema.Example)
}

func bestHeader(view view, top []row, v *vocabulary) candidate {
	best := candidate{view: view, top: top}
	for i, r := range top {
		single := candidate{view: view, top: top, first: i, last: i, headers: r.texts()}
		single.columns, single.score = v.score(single.headers)
		underTitle := best.score == 1 && len(best.headers) == 1 && len(single.headers) > 1 // "Deliveries" names a column too
		if single.score > best.score || single.score == 1 && underTitle {
			best = single
		}
		if i == 0 || top[i-1].number != r.number-1 || r.numbers() > 0 {
			continue
		}
		pair := candidate{view: view, top: top, first: i - 1, last: i}
		var amounts bool
		pair.headers, amounts = v.join(top[i-1].texts(), single.headers)
		pair.columns, pair.score = v.score(pair.headers)
		if pair.score > best.score && (amounts || pair.score == len(pair.columns)) || amounts && pair.score >= best.score-1 && best.last >= i-1 {
			best = pair
		}
	}
	return best
}

// join makes one header of two rows. An upper cell also heads the empty ones to its right.
// It reports whether some amount takes its meaning from both rows.
func (v *vocabulary) join(upper, lower []string) (headers []string, amounts bool) {
	width := max(len(upper), len(lower))
	upper, lower = append(upper, make([]string, width-len(upper))...), append(lower, make([]string, width-len(lower))...)
	var group, firstKey string
	for i, below := range lower {
		if upper[i] != "" || below == "" {
			group = upper[i]
		}
		both, own := group+" "+below, v.lookUp(below).column
		joint := v.lookUp(both).column
		switch unit := strings.Trim(below, "()[] "); {
		case below == "" || below == group:
			both = group
		case group == "" || own != nil && !own.Kind.measured():
			if both = below; upper[i] != "" && v.lookUp(group).column == nil {
				group = "" // a title
			}
		case units.Known(unit):
			both = group + " (" + unit + ")"
		case joint != nil && joint.Kind.measured():
			amounts = true
		case joint == nil && v.spreadKind(both) >= 0:
			// One date above the header is a title.
			amounts, firstKey = amounts || firstKey != "" && group != firstKey, cmp.Or(firstKey, group)
		case joint == nil && (own != nil || upper[i] == ""):
			both, group = below, ""
		}
		headers = append(headers, both)
	}
	return headers, amounts
}

// chooseSheets keeps the sheets that look most like the schema's table.
func chooseSheets(sheets []candidate, schema Schema) []candidate {
	sheets = preferring(sheets, func(c candidate) bool { return c.score > 1 })
	sheets = preferring(sheets, func(c candidate) bool {
		return !slices.ContainsFunc(c.headers, func(header string) bool {
			return slices.ContainsFunc(schema.Foreign, func(meaning string) bool { return words.Mentions(header, meaning) })
		})
	})
	return preferring(sheets, func(c candidate) bool {
		return c.score > len(c.columns) || slices.ContainsFunc(schema.Telltale, func(column *Column) bool { return c.columns[column] })
	})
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
