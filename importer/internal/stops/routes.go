package stops

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// routeKey is what splits a sheet into routes. A depot or a site serves every route that agrees
// with the parts that it has.
type routeKey struct{ block, route, day string }

// wider returns the keys of all rows that may serve a route, its own first.
func (k routeKey) wider() (keys []routeKey) {
	for _, block := range []string{k.block, ""} {
		for _, route := range []string{k.route, ""} {
			for _, day := range []string{k.day, ""} {
				if key := (routeKey{block, route, day}); !slices.Contains(keys, key) {
					keys = append(keys, key)
				}
			}
		}
	}
	return keys
}

// settleKeys completes each row's key, and repeats the stops that are visited on several days.
func (s *sheet) settleKeys() error {
	s.checkDays()
	peopled := map[string]bool{}
	for _, r := range s.rows {
		peopled[r.block] = peopled[r.block] || r.isCustomer()
	}
	for _, r := range s.rows {
		if !peopled[r.block] { // a sheet of depots
			r.block = ""
		}
	}
	if err := s.fillDown(routeColumn, func(r *row) *string { return &r.route }); err != nil {
		return err
	}
	if err := s.fillDown(dayColumn, func(r *row) *string { return &r.day }); err != nil {
		return err
	}
	s.spreadDays()
	return nil
}

// checkDays leaves a column of days unread, unless it holds weekdays, or numbers blocks of rows.
func (s *sheet) checkDays() {
	for _, t := range s.parts {
		rows := slices.DeleteFunc(slices.Clone(s.rows), func(r *row) bool { return r.in != t })
		var days []string
		for _, r := range rows {
			if r.isCustomer() && r.day != "" {
				days = append(days, r.day)
			}
		}
		blocks := slices.Compact(slices.Clone(days))
		numbered := len(blocks) == len(slices.Compact(slices.Sorted(slices.Values(days)))) && !slices.ContainsFunc(days, func(day string) bool {
			return !history.IsDateText(day) && strings.Trim(strings.ToLower(day), "0123456789 day") != ""
		})
		if !t.Chosen(dayColumn) && !numbered && slices.ContainsFunc(days, func(day string) bool { return words.Weekdays(day) == nil }) {
			s.warnOfDays(t, t.Position(dayColumn))
			for _, r := range rows {
				r.day = ""
			}
			t.Drop(dayColumn)
			continue
		}
		for _, i := range t.Unread() {
			changes, header := len(slices.Compact(t.Sample(i))), t.Headers()[i]
			switch {
			case days != nil:
			case changes > 1 && (t.Mostly(i, isWeekday) || 2*changes <= len(t.Sample(i)) && t.Mostly(i, history.IsDateText)):
				s.warnOfDays(t, i)
			case isWeekday(header) && i+1 < len(t.Headers()) && isWeekday(t.Headers()[i+1]):
				s.report.Warnf("%s: the columns of weekdays were not used to split the stops into routes; for that, list each stop's days in one column headed day", t.Name())
			}
		}
	}
}

func isWeekday(text string) bool { return len(text) > 2 && words.Weekdays(text) != nil }

func (s *sheet) warnOfDays(t *table.Table, i int) {
	s.report.Warnf("%s: not used to split the stops into routes; if each of its values is a route, give --column day=%s", t.Place(t.HeaderRow(), i), report.Quote(t.Headers()[i]))
}

// fillDown gives a stop without a route or a day the one above it, where each is written only once.
func (s *sheet) fillDown(column *table.Column, cell func(*row) *string) error {
	var above, written string
	var last, gap *row
	repeated, looseDepots := false, 0
	used := map[*table.Table]bool{}
	for _, r := range s.rows {
		used[r.in] = used[r.in] || r.isCustomer() && *cell(r) != ""
		if r.role == depot && *cell(r) == "" {
			looseDepots++
		}
	}
	filled := map[*row]string{}
	for i, r := range s.rows {
		if last != nil && last.block != r.block {
			above = ""
		}
		own := *cell(r)
		switch last = r; {
		case own != "":
			repeated = repeated || own == written && r.isCustomer() && s.rows[i-1].isCustomer()
			above, written = own, own
		case r.isCustomer() && above != "":
			filled[r], gap = above, cmp.Or(gap, r)
		case r.isCustomer() && used[r.in]:
			return r.errorf(column, "%s has no %s; fill it in on every row, or on the first of each block", r.Place, column.Name)
		case r.role == depot && looseDepots > 1 && i+1 < len(s.rows) && *cell(s.rows[i+1]) != "" && s.rows[i+1].role != depot:
			filled[r] = *cell(s.rows[i+1]) // each block opens with its depot
		}
	}
	switch {
	case gap == nil:
		return nil
	case repeated:
		return gap.errorf(column, "%s has no %s; fill it in on every row, or only on the first of each block", gap.Place, column.Name)
	}
	for r, text := range filled {
		*cell(r) = text
	}
	s.report.Notef("%s: an empty %s is that of the row above", s.Name(), column.Name)
	return nil
}

// spreadDays spells each weekday in one way, and gives a stop a row for each of its days.
func (s *sheet) spreadDays() {
	var rows []*row
	var spellings []string
	for _, r := range s.rows {
		days := words.Weekdays(r.day)
		if days == nil {
			rows = append(rows, r)
		}
		for _, day := range days {
			i := slices.IndexFunc(spellings, func(other string) bool { return words.Key(day) == words.Key(other) || words.SameWeekday(day, other) })
			if i < 0 {
				i, spellings = len(spellings), append(spellings, day)
			}
			again := *r
			again.day = spellings[i]
			rows = append(rows, &again)
		}
	}
	s.rows = rows
}
