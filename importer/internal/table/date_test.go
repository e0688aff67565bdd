package table

import (
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
)

func TestDateSpellings(t *testing.T) {
	for _, text := range []string{
		"2026-01-31", "2026-01-31T23:30:00-05:00", "2026-01-31 08:00", "2026/1/31", "2026.01.31", "20260131", "20260131T0800Z",
		"31/01/2026", "1/31/2026", "1/31/2026 8:05:00 PM", "31.01.2026", "31.01.26", "31-01-2026", "31 Jan 2026", "31-JAN-26",
		"Saturday, January 31st, 2026", "Sat 31 Jan 2026 at 08:00", "2026年1月31日", "46053", "46053.75", "1769860800", "1769860800000",
	} {
		if got, _, err := readAll("id;date\na;"+text+"\n", Options{}); got != "a 2026-01-31" {
			t.Errorf("%q reads as %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"2026-02-30", "31/13/2026", "Monday", "Jan 2026", "soon", "08:00", "123456789"} {
		_, _, err := readAll("id;date\na;2026-01-01\na;"+text+"\n", Options{})
		importtest.Refused(t, err, "row 3, column 2 (date)", "is not a date")
	}
}

func TestTheOrderOfDayAndMonth(t *testing.T) {
	const doubtful = "id,date\na,03/04/2026\n"
	got, _, _ := readAll(doubtful+"b,13/04/2026\n", Options{})
	importtest.Equal(t, got, "a 2026-04-03; b 2026-04-13")
	got, _, _ = readAll(doubtful+"b,03/14/2026\n", Options{})
	importtest.Equal(t, got, "a 2026-03-04; b 2026-03-14")
	got, _, _ = readAll(doubtful, Options{DateOrder: "mdy"})
	importtest.Equal(t, got, "a 2026-03-04")

	_, _, err := readAll(doubtful, Options{})
	importtest.Refused(t, err, "row 2, column 2 (date)", "2026-04-03 or 2026-03-04", "--date-order dmy")
	_, _, err = readAll(doubtful+"b,13/04/2026\nc,04/14/2026\n", Options{})
	importtest.Refused(t, err, "row 4, column 2 (date)", "another order")
}

func FuzzDate(f *testing.F) {
	f.Add("Sat, 31st Jan 26 8:00")
	f.Add("day 12")
	f.Fuzz(func(t *testing.T, text string) {
		for _, r := range readDate(text) {
			if again, ok := ParseDate(r.date.String()); !ok || again != r.date {
				t.Errorf("%q reads as %v, which does not read back", text, r.date)
			}
		}
	})
}
