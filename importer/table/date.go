package table

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/restockd/restock/importer/report"
)

// Date counts days as spreadsheets do, from the end of 1899. A log that only numbers its
// days counts from dayZero, which is long before any calendar's.
type Date int32

const (
	dayZero    Date = -1 << 30
	unixEpoch  Date = 25569
	daySeconds      = 24 * 60 * 60
)

func (d Date) String() string {
	if d < dayZero/2 {
		return "day " + strconv.Itoa(int(d-dayZero))
	}
	return time.Unix(int64(d-unixEpoch)*daySeconds, 0).UTC().Format(time.DateOnly)
}

// ParseDate is the inverse of String.
func ParseDate(text string) (Date, bool) {
	readings := readDate(text)
	if len(readings) != 1 {
		return 0, false
	}
	return readings[0].date, true
}

// dateOrder is "dmy", "mdy" or "ymd". It is empty where the spelling needs none.
type dateOrder string

// Date reads a cell of this row. A time of day and a zone are dropped: a visit belongs
// to the day that is written.
func (t *Table) Date(column *Column) (Date, error) {
	text := t.Text(column)
	if text == "" {
		return 0, t.Errorf(column, "the date is missing")
	}
	readings := t.dates.read(text)
	if len(readings) == 0 {
		return 0, t.Errorf(column, "%s is not a date; write it like 2026-01-31", report.Quote(text))
	}
	if readings[0].order != "" && t.order == "" {
		if err := t.surveyDates(column); err != nil {
			return 0, err
		}
	}
	for _, reading := range readings {
		if reading.order == "" || reading.order == t.order {
			return reading.date, nil
		}
	}
	if t.opts.DateOrder != "" {
		return 0, t.Errorf(column, "%s is not a date under --date-order %s", report.Quote(text), t.order)
	}
	return 0, t.otherOrder(t.row, column, text)
}

func (t *Table) otherOrder(row int, column *Column, text string) error {
	return fmt.Errorf("%s: %s has its day and month in another order than the column's other dates", t.At(row, column), report.Quote(text))
}

// surveyDates reads on until only one order makes sense of the column's dates.
func (t *Table) surveyDates(column *Column) error {
	all, err := t.again()
	if err != nil {
		return err
	}
	defer all.Close()
	possible := []dateOrder{"dmy", "mdy", "ymd"}
	var doubt string
	for len(possible) > 1 && all.Next() {
		text := all.Cell(t.position[column])
		readings := t.dates.read(text)
		if len(readings) == 0 || readings[0].order == "" {
			continue
		}
		possible = slices.DeleteFunc(possible, func(order dateOrder) bool {
			return !slices.ContainsFunc(readings, func(r reading) bool { return r.order == order })
		})
		if len(possible) == 0 {
			return t.otherOrder(all.row, column, text)
		}
		if doubt == "" && len(readings) > 1 && readings[0].date != readings[1].date {
			doubt = fmt.Sprintf("%s: %s could be %s or %s", t.At(all.row, column), report.Quote(text), readings[0].date, readings[1].date)
		}
	}
	if err := all.Err(); err != nil {
		return err
	}
	return t.chooseOrder(possible, doubt)
}

// chooseOrder takes the year to come first only if nothing else fits: 31/01/26 could be
// a day in 2031, but hardly anyone writes that.
func (t *Table) chooseOrder(possible []dateOrder, doubt string) error {
	if doubt != "" && slices.Contains(possible, "dmy") && slices.Contains(possible, "mdy") {
		return fmt.Errorf("%s, and no other date settles it; give --date-order dmy or --date-order mdy", doubt)
	}
	if t.order = possible[0]; len(possible) > 1 && slices.Contains(possible, "ymd") {
		t.report.Warnf("%s: the years have two digits, and were taken to come last; if they come first, give --date-order ymd", t.place)
	}
	return nil
}
