package words

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed calendar.txt
var calendarFile string

// calendar holds, for months and for weekdays, the numbers that each name or its start may mean.
var calendar = sync.OnceValue(func() map[string]map[string][]int {
	shortest := map[string]int{"months": 3, "weekdays": 2}
	all := map[string]map[string][]int{"months": {}, "weekdays": {}}
	for section, list := range lists(calendarFile) {
		for i, spellings := range list {
			for _, key := range keys(strings.Split(spellings, "/")...) {
				for n := shortest[section]; n <= len(key); n++ {
					if !slices.Contains(all[section][key[:n]], i+1) {
						all[section][key[:n]] = append(all[section][key[:n]], i+1)
					}
				}
			}
		}
	}
	return all
})

// Month returns the month that a word names, from 1, or else 0.
func Month(word string) int {
	if months := calendar()["months"][Key(word)]; len(months) == 1 {
		return months[0]
	}
	return 0
}

// IsWeekday reports whether a word names a day of the week.
func IsWeekday(word string) bool { return calendar()["weekdays"][Key(word)] != nil }

var dayList = regexp.MustCompile(`(?i)(?:[\s,;/+&|]|\b(?:and|und|et|y|en|e)\b)+`)

// Weekdays returns the days of a list such as "Mon, Thu" as it spells them, or else nil.
func Weekdays(text string) []string {
	days := slices.DeleteFunc(dayList.Split(text, -1), func(day string) bool { return Key(day) == "" || Key(day) == "feira" })
	if len(days) == 0 || len(days) > 7 || slices.ContainsFunc(days, func(day string) bool { return !IsWeekday(day) }) {
		return nil
	}
	return days
}

// SameWeekday reports whether two words can name only one and the same day.
func SameWeekday(a, b string) bool {
	days := calendar()["weekdays"][Key(a)]
	return len(days) == 1 && slices.Equal(days, calendar()["weekdays"][Key(b)])
}
