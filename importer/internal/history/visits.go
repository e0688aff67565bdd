package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
)

// repeats counts rows of some kind, and remembers the first in the logs.
type repeats struct {
	count int
	first row
}

func (r *repeats) add(at row) {
	if r.count++; r.count == 1 || at.group < r.first.group || at.group == r.first.group && at.number < r.first.number {
		r.first = at
	}
}

// joiner makes visits of a stop's rows.
type joiner struct {
	*Log
	added, copies repeats
	// recorded marks the slots for which the last stop has any number.
	recorded []bool
}

// visitsOf returns a stop's visits in order of date, each in the place of its first row. An
// amount that is not known is NaN. They are valid until the next call.
func (j *joiner) visitsOf(stop int) ([]row, error) {
	rows := j.rows.of(stop)
	byDate := func(a, b row) int { return cmp.Compare(a.date, b.date) }
	if !slices.IsSortedFunc(rows, byDate) {
		slices.SortStableFunc(rows, byDate)
	}
	j.recorded = make([]bool, j.rows.width)
	for _, r := range rows {
		for slot, x := range r.amounts {
			j.recorded[slot] = j.recorded[slot] || x >= 0
		}
	}
	visits := rows[:0]
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && rows[n].date == rows[0].date && rows[0].date != 0 {
			n++
		}
		for _, visit := range j.join(rows[:n]) {
			if known, err := j.closeGaps(visit); err != nil {
				return nil, err
			} else if known {
				visits = append(visits, visit)
			}
		}
		rows = rows[n:]
	}
	return visits, j.rows.err
}

// join returns the visits that the rows of one stop and date make.
func (j *joiner) join(day []row) []row {
	if len(day) == 1 {
		return day
	}
	seen := map[uint32][]float64{}
	day = slices.DeleteFunc(day, func(r row) bool {
		copied := slices.Equal(seen[r.digest], r.amounts)
		if seen[r.digest] = r.amounts; copied {
			j.copies.add(r)
		}
		return copied && j.Options.GetDuplicates() == "drop"
	})
	if j.Options.GetSameDay() == "separate" {
		return day
	}
	for _, r := range day[1:] {
		j.added.add(r)
		for slot, x := range r.amounts {
			if sum := &day[0].amounts[slot]; x >= 0 {
				*sum = math.Round((max(*sum, 0)+x)*1e9) / 1e9 // 0.1 + 0.2 is 0.3
			} else if *sum == absent {
				*sum = x
			}
		}
	}
	return day[:1]
}

// closeGaps decides what the amounts without a number are, and reports whether any is known.
func (j *joiner) closeGaps(visit row) (known bool, err error) {
	blanks := j.Options.GetBlankAmounts()
	for slot, x := range visit.amounts {
		switch {
		case x >= 0:
		case x == blank && blanks == "zero", x == absent && j.recorded[slot] && j.covers(slot, visit.date):
			visit.amounts[slot] = 0
		case x == blank && blanks == "" && j.recorded[slot]:
			return false, fmt.Errorf("%s: the cell has no number, which could mean nothing or not recorded; give --blank-amounts zero or --blank-amounts unknown",
				j.place(visit, slot))
		default:
			visit.amounts[slot] = math.NaN()
			continue
		}
		known = true
	}
	return known, nil
}

// covers reports whether some table would have recorded an amount on that date, had there been one.
func (l *Log) covers(slot int, date table.Date) bool {
	return date != 0 && slices.ContainsFunc(l.readers, func(r *reader) bool { return r.slots[slot] && r.first <= date && date <= r.last })
}

// place names the cell of a row's amount, or the row.
func (l *Log) place(r row, amount int) string {
	g := l.groups[r.group]
	for _, f := range g.fields {
		if (f.product == anyProduct || f.product == amount/2) && (f.flow == anyFlow || f.flow == laws.Flow(amount%2)) && amount >= 0 {
			return g.reader.At(int(r.number), f.column)
		}
	}
	return g.reader.At(int(r.number), nil)
}

func (j *joiner) explain() {
	switch copies := report.Count(j.copies.count, "row"); {
	case j.copies.count == 0:
	case j.Options.GetDuplicates() == "drop":
		j.report.Notef("%s: left out as an exact duplicate of an earlier row (%s in all)", j.place(j.copies.first, -1), copies)
	case j.Options.GetDuplicates() == "":
		j.report.Warnf("%s: an exact duplicate of an earlier row (%s in all), and counted again; if the log holds them twice by mistake, give --duplicates drop",
			j.place(j.copies.first, -1), copies)
	}
	if j.added.count > 0 {
		j.report.Notef("%s: added to an earlier row of the same stop and date, as one visit (%s in all); to keep them apart, give --same-day separate",
			j.place(j.added.first, -1), report.Count(j.added.count, "row"))
	}
}
