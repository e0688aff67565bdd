package history

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

var isNumber = regexp.MustCompile(`^\d+([.,]\d+)?$`).MatchString

// IsDateText reports whether a text is a date that no one would take for a number.
func IsDateText(text string) bool { return !isNumber(text) && table.IsDate(text) }

// findPeriod looks for the month or the week of a table that only numbers its days.
func (r *reader) findPeriod() {
	for _, label := range r.Labels() {
		year, month := table.MonthIn(label)
		r.year, r.month = cmp.Or(r.year, year), cmp.Or(r.month, month)
	}
	if r.Mostly(r.Position(dateColumn), func(text string) bool { return !table.IsDate(text) }) {
		for _, column := range []*table.Column{yearColumn, monthColumn, weekColumn} {
			r.Add(column, column.Name, column.Name+" no")
		}
	}
}

func (r *reader) dateOf(g *group) (date table.Date, err error) {
	switch {
	case g.date != 0 || !r.dated:
		return g.date, nil
	case r.date.text == "":
		return 0, r.Errorf(dateColumn, "the date is missing")
	case r.date.banner:
		date, err = r.DateOf(r.date.text, r.date.row, 0, r.Banners)
	default:
		date, err = r.DateOf(r.date.text, r.date.row, r.Position(dateColumn), r.Column)
	}
	if err != nil {
		return 0, err
	}
	return r.inMonth(date, r.Row())
}

// inMonth makes a date of a day's number, where the row or the table has a month. Days of the
// same number in different months or weeks must not pass for one.
func (r *reader) inMonth(date table.Date, row int) (table.Date, error) {
	day, numbered := date.Numbered()
	if !numbered {
		return date, nil
	}
	year, _ := strconv.Atoi(r.Text(yearColumn))
	month, err := strconv.Atoi(r.Text(monthColumn))
	if err != nil && r.Has(monthColumn) {
		month = words.Month(r.Text(monthColumn))
	}
	year, month = cmp.Or(year, r.year), cmp.Or(month, r.month)
	if r.periods == nil {
		r.periods = map[int]string{}
	}
	period := strings.Join([]string{strconv.Itoa(month), r.Text(yearColumn), r.Text(weekColumn)}, " ")
	r.periods[day] = cmp.Or(r.periods[day], period)
	switch inCalendar, ok := table.DayOf(year, month, day); {
	case ok && !r.Has(weekColumn):
		return inCalendar, nil
	case r.periods[day] == period && (month == 0 || year == 0 && len(r.log.readers) == 1):
		return date, nil
	}
	return 0, fmt.Errorf("%s: day %d is not a date without its month and year; write full dates, or put both in columns or in the sheet's name", r.At(row, dateColumn), day)
}
