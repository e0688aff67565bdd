package words

import "testing"

func TestAHeaderWordHasOneMeaning(t *testing.T) {
	for section, list := range lists(headersFile) {
		for _, key := range keys(list...) {
			if other := headers()[key]; other != section {
				t.Errorf("%q stands under %s and %s", key, section, other)
			}
		}
	}
}

func TestEachLanguageHasAllMonthsAndDays(t *testing.T) {
	for section, list := range lists(calendarFile) {
		if want := map[string]int{"months": 12, "weekdays": 7}[section]; len(list) != want {
			t.Errorf("%q has %d %s", list, len(list), section)
		}
	}
}
