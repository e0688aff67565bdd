package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/restockd/restock/importer/internal/report"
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

// Numbered reports whether the date is only the number of a day, and which.
func (d Date) Numbered() (int, bool) { return int(d - dayZero), d < dayZero/2 }

// Date reads a cell of this row. A time of day and a zone are dropped: a visit belongs
// to the day that is written.
func (t *Table) Date(column *Column) (Date, error) {
	i, ok := t.position[column]
	if !ok || t.Cell(i) == "" {
		return 0, t.Errorf(column, "the date is missing")
	}
	return t.DateOf(t.Cell(i), t.row, i, t.Column)
}

// Column are the Others of a date in a column of dates.
func (t *Table) Column(i int, yield func(row int, text string) bool) error {
	all := t.again()
	defer all.Close()
	for more := true; more && all.Next(); {
		more = yield(all.row, all.Cell(i))
	}
	return all.Err()
}

// Others yields the texts that may settle the order of day and month at position i.
type Others func(i int, yield func(row int, text string) bool) error

// Banners are the Others of a date that has a row to itself.
func (t *Table) Banners(_ int, yield func(row int, text string) bool) error {
	all := t.again()
	defer all.Close()
	for more := yield(t.above, t.Title()); more && all.Next(); {
		if text, lone := all.Lone(); lone {
			more = yield(all.row, text)
		}
	}
	return all.Err()
}

// DateOf reads a text that stands at position i of a row.
func (t *Table) DateOf(text string, row, i int, others Others) (Date, error) {
	readings := t.dates.read(text)
	if len(readings) == 0 {
		return 0, fmt.Errorf("%s: %s is not a date; write it like 2026-01-31", t.Place(row, i), report.Quote(text))
	}
	if readings[0].order != "" && t.order == "" {
		if err := t.surveyDates(i, others); err != nil {
			return 0, err
		}
	}
	for _, reading := range readings {
		if reading.order == "" || reading.order == t.order {
			return reading.date, nil
		}
	}
	if t.opts.DateOrder != "" {
		return 0, fmt.Errorf("%s: %s is not a date in the order %s; check --date-order", t.Place(row, i), report.Quote(text), t.order)
	}
	return 0, t.otherOrder(row, i, text)
}

// IsDate reports whether a text can be a day of the calendar.
func IsDate(text string) bool {
	readings := readDate(withoutTime(text))
	if len(readings) == 0 {
		return false
	}
	_, numbered := readings[0].date.Numbered()
	return !numbered
}

func (t *Table) otherOrder(row, i int, text string) error {
	return fmt.Errorf("%s: %s has its day and month in another order than the column's other dates", t.Place(row, i), report.Quote(text))
}

// surveyDates reads on until only one order makes sense of the dates.
func (t *Table) surveyDates(i int, others Others) error {
	possible := []dateOrder{"dmy", "mdy", "ymd"}
	var doubt string
	var clash error
	err := others(i, func(row int, text string) bool {
		readings := t.dates.read(text)
		if len(readings) == 0 || readings[0].order == "" {
			return true
		}
		possible = slices.DeleteFunc(possible, func(order dateOrder) bool {
			return !slices.ContainsFunc(readings, func(r reading) bool { return r.order == order })
		})
		if len(possible) == 0 {
			clash = t.otherOrder(row, i, text)
		}
		if doubt == "" && len(readings) > 1 && readings[0].date != readings[1].date {
			doubt = fmt.Sprintf("%s: %s could be %s or %s", t.Place(row, i), report.Quote(text), readings[0].date, readings[1].date)
		}
		return len(possible) > 1
	})
	if err = cmp.Or(err, clash); err != nil {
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
