package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/restockd/restock/importer/internal/words"
)

// reading is one way to read the text of a date.
type reading struct {
	date  Date
	order dateOrder
}

var (
	compactTime = regexp.MustCompile(`t\d{4,6}(?:z|[+-]\d+)?$`)
	dateParts   = regexp.MustCompile(`\d+|\pL+`)
	serial      = regexp.MustCompile(`^(?:day ?)?(\d+)(?:[.,]\d+)?$`)
)

// dateCache remembers readings, since a log repeats each date for every stop.
type dateCache map[string][]reading

func (c *dateCache) read(text string) []reading {
	const most = 1 << 15
	if text = withoutTime(text); len(text) >= 10 && isDigits(text) {
		return readCount(text) // a timestamp, which hardly repeats
	}
	readings, known := (*c)[text]
	if !known {
		if *c == nil || len(*c) == most {
			*c = dateCache{}
		}
		if readings = readDate(text); len(text) < 64 {
			(*c)[strings.Clone(text)] = readings
		}
	}
	return readings
}

// withoutTime cuts a date at the hour of its "8:05".
func withoutTime(text string) string {
	before, after, found := strings.Cut(text, ":")
	date := strings.TrimRight(before, "0123456789")
	if hour := len(before) - len(date); !found || hour < 1 || hour > 2 || len(after) < 2 || !isDigits(after[:2]) {
		return text
	}
	if n := len(date); n > 1 && date[n-1] == 'T' && isDigits(date[n-2:n-1]) {
		return date[:n-1]
	}
	return strings.TrimRight(date, " ,")
}

// readDate returns every day that the text can mean.
func readDate(text string) []reading {
	text = compactTime.ReplaceAllString(strings.ToLower(strings.ReplaceAll(width.Fold.String(text), "º", "")), "")
	if number := serial.FindStringSubmatch(text); number != nil {
		return readCount(number[1])
	}
	var fields []string
	month := 0
	for _, part := range dateParts.FindAllString(text, 12) {
		switch named := words.Month(part); {
		case isDigits(part) && len(part) <= 4:
			fields = append(fields, part)
		case named != 0 && (len(fields) > 0 || !words.IsWeekday(part) || !namesMonth(text, part)):
			if month != 0 {
				return nil
			}
			month = named
		case !words.IsWeekday(part) && !words.Is(part, words.DateFiller):
			return nil
		}
	}
	return readFields(fields, month)
}

// namesMonth reports whether a date gives its month without a first word that may be a
// weekday: "mar" is March, but Tuesday in "mar. 3 févr. 2026".
func namesMonth(text, first string) bool {
	_, rest, _ := strings.Cut(text, first)
	parts := dateParts.FindAllString(rest, 12)
	return len(slices.DeleteFunc(parts, func(part string) bool { return !isDigits(part) && words.Month(part) == 0 })) > 2
}

// MonthIn finds a month in a label such as "März 2026" or "2026-03". The year is 0 if it has none.
func MonthIn(label string) (year, month int) {
	parts := dateParts.FindAllString(label, 12)
	var numbers []int
	for _, part := range parts {
		if n, err := strconv.Atoi(part); err != nil {
			month = cmp.Or(month, words.Month(part))
		} else if len(part) == 4 && n >= 1950 && n < 2200 {
			year = n
		} else {
			numbers = append(numbers, n)
		}
	}
	if month == 0 && year != 0 && len(parts) == 2 && len(numbers) == 1 && numbers[0] <= 12 {
		month = numbers[0]
	}
	return year, month
}

// DayOf returns a day of the calendar, if there is such a day.
func DayOf(year, month, day int) (Date, bool) {
	if readings := calendarDay(nil, "", year, month, day); readings != nil {
		return readings[0].date, true
	}
	return 0, false
}

func readFields(fields []string, month int) []reading {
	number := func(i int) int { n, _ := strconv.Atoi(fields[i]); return n }
	year := func(i int) int {
		if len(fields[i]) == 2 {
			return 2000 + number(i)
		}
		return number(i)
	}
	switch {
	case month != 0 && len(fields) == 2 && len(fields[0]) == 4:
		return calendarDay(nil, "", year(0), month, number(1))
	case month != 0 && len(fields) == 2:
		return calendarDay(nil, "", year(1), month, number(0))
	case month != 0 || len(fields) != 3:
		return nil
	case len(fields[0]) == 4:
		return calendarDay(nil, "", year(0), number(1), number(2))
	}
	readings := calendarDay(nil, "dmy", year(2), number(1), number(0))
	readings = calendarDay(readings, "mdy", year(2), number(0), number(1))
	return calendarDay(readings, "ymd", year(0), number(1), number(2))
}

// readCount reads a bare number: a day's number, a spreadsheet's serial, 20260131, or
// Unix seconds or milliseconds, which are taken in UTC.
func readCount(digits string) []reading {
	const firstSerial, lastSerial = 20_000, 80_000 // in 1954 and 2119
	n, err := strconv.ParseInt(digits, 10, 64)
	switch {
	case err != nil:
		return nil
	case len(digits) == 8:
		return calendarDay(nil, "", int(n/10000), int(n/100%100), int(n%100))
	case len(digits) == 10:
		n = int64(unixEpoch) + n/daySeconds
	case len(digits) == 13:
		n = int64(unixEpoch) + n/1000/daySeconds
	case len(digits) > 8:
		return nil
	case n < firstSerial || n > lastSerial:
		n += int64(dayZero)
	}
	return []reading{{date: Date(n)}}
}

// calendarDay adds a reading, if there is such a day.
func calendarDay(readings []reading, order dateOrder, year, month, day int) []reading {
	moment := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	date := unixEpoch + Date(moment.Unix()/daySeconds)
	if moment.Day() != day || int(moment.Month()) != month || year < 1000 {
		return readings
	}
	return append(readings, reading{date, order})
}
