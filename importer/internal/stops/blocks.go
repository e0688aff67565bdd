package stops

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// cutBlocks takes the titles out of a table's rows, and gives each row its block: its title, or
// else its sheet's name if the workbook has several.
func (s *sheet) cutBlocks(t *table.Table, rows []*row) []*row {
	labels := t.Labels()
	above := slices.Clone(labels[:len(labels)-2])
	slices.Reverse(above)
	titles := findTitles(rows, above)
	var kept []*row
	var names []string
	for _, r := range rows {
		if titles[r] {
			above = append(above, strings.Join(r.texts, " "))
			continue
		}
		if name := blockName(above); name != "" && (len(names) == 0 || name != names[len(names)-1]) {
			names = append(names, name)
		}
		if above = nil; len(names) > 0 {
			r.block = names[len(names)-1]
		}
		kept = append(kept, r)
	}
	for _, r := range kept {
		if len(names) < 2 {
			r.block = ""
		}
		if len(s.parts) > 1 {
			r.block = join(t.Sheet(), r.block)
		}
	}
	return kept
}

// findTitles marks the rows that head a block. A stop whose other cells were forgotten looks
// the same, so there must be more to it.
func findTitles(rows []*row, above []string) map[*row]bool {
	titles := map[*row]bool{}
	titled := len(above) > 0
	for i, r := range slices.Backward(rows[:max(len(rows)-1, 0)]) {
		next := rows[i+1]
		switch {
		case r.texts == nil:
		case r.width == 1 && (r.route != "" || r.day != ""):
			next.route, next.day = cmp.Or(next.route, r.route), cmp.Or(next.day, r.day)
			r.texts, titles[r] = nil, true
		case next.headed && r.width < next.width && (titled || r.width == 1):
			titles[r], r.headed, r.width = true, !r.headed, next.width // so that a line above it is a title too
		case r.width == 1 && (next.width > 1 || titles[next]) && namesRoute(r.texts[0]):
			titles[r] = true
		}
	}
	// A title may be anything, if each block has one and an empty row parts them.
	var apart []*row
	for i, r := range rows[:max(len(rows)-1, 0)] {
		if r.width == 1 && r.numbers == nil && !words.In(r.ID, words.Yard, words.Tip) && rows[i+1].width > 1 && (i == 0 || rows[i-1].number < r.number-1) {
			apart = append(apart, r)
		}
	}
	if len(apart) > 1 && apart[0] == rows[0] {
		for _, r := range apart {
			titles[r] = true
		}
	}
	return titles
}

// namesRoute knows "Monday", "Tour 2", "Truck 7" and dates.
func namesRoute(text string) bool {
	const longest = 2 // words beside the weekday
	parts := words.Split(text)
	weekday := slices.ContainsFunc(parts, func(word string) bool {
		return len(word) > 2 && words.IsWeekday(word) && (len(parts) == 1 || len(word) > 4)
	})
	return weekday && len(parts) <= 1+longest || words.Mentions(text, "route") || words.Mentions(text, "vehicle") || history.IsDateText(text)
}

// blockName chooses among the lines of a title. The number of a page names no block.
func blockName(lines []string) string {
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" || words.In(line, words.Page) })
	if len(lines) == 0 {
		return ""
	}
	for _, line := range slices.Backward(lines) {
		if namesRoute(line) {
			if _, name, labelled := strings.Cut(line, ":"); labelled && strings.TrimSpace(name) != "" {
				return strings.TrimSpace(name)
			}
			return line
		}
	}
	return lines[len(lines)-1]
}

func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "-")
}
