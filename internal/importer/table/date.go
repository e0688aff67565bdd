package table

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/restockd/restock/internal/importer/report"
)

// Date counts days as spreadsheets do, from the end of 1899. A log that only
// numbers its days has dates below firstSerial.
type Date int32

const (
	unixEpoch   Date = 25569
	firstSerial Date = 20000 // in 1954
	lastSerial  Date = 80000 // in 2119
	daySeconds       = 24 * 60 * 60
)

func (d Date) String() string {
	if d < firstSerial {
		return "day " + strconv.Itoa(int(d))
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
	if text == t.lastDate.text {
		return t.lastDate.date, nil
	}
	readings := readDate(text)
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
			t.lastDate.text, t.lastDate.date = text, reading.date
			return reading.date, nil
		}
	}
	return 0, t.Errorf(column, "%s is not a date in the order %s", report.Quote(text), t.order)
}

// surveyDates finds the one order in which every date of the column makes sense.
func (t *Table) surveyDates(column *Column) error {
	all, err := t.again()
	if err != nil {
		return err
	}
	defer all.Close()
	possible := map[dateOrder]bool{"dmy": true, "mdy": true, "ymd": true}
	var previous, doubt string
	for all.Next() {
		text := all.Cell(t.position[column])
		if text == previous {
			continue
		}
		previous = text
		readings := readDate(text)
		if len(readings) == 0 || readings[0].order == "" {
			continue
		}
		left := map[dateOrder]bool{}
		for _, reading := range readings {
			if possible[reading.order] {
				left[reading.order] = true
			}
		}
		if possible = left; len(left) == 0 {
			return fmt.Errorf("%s: %s has its day and month in another order than the dates above it", t.At(all.row, column), report.Quote(text))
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

func (t *Table) chooseOrder(possible map[dateOrder]bool, doubt string) error {
	var flags []string
	for _, order := range []dateOrder{"ymd", "mdy", "dmy"} {
		if possible[order] {
			t.order = order
			flags = append([]string{"--date-order " + string(order)}, flags...)
		}
	}
	// 31/01/26 could be a day in 2031, but hardly anyone writes that. The year comes
	// first only if nothing else fits.
	if possible["dmy"] && possible["mdy"] && doubt != "" {
		return fmt.Errorf("%s, and no other date settles it; give %s", doubt, strings.Join(flags, " or "))
	}
	if possible["ymd"] && len(flags) > 1 {
		t.report.Warnf("%s: the years have two digits, and were taken to come last; if they come first, give --date-order ymd", t.place)
	}
	return nil
}
