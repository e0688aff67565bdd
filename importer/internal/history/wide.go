package history

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/table"
)

// spreader reads the headers of a log that has a column for each date or each stop.
type spreader struct {
	log   *Log
	guess func(header string) (*table.Column, string)
}

// heading is such a header, taken apart: "2026-01-05 Pickup (kg)".
type heading struct {
	key  string
	unit string
	field
	position int
}

func newSpreader(l *Log) *spreader { return &spreader{l, table.Guesser(l.Schema.Schema)} }

// knows returns a test for the headers with that kind of key.
func (s *spreader) knows(isKey func(string) bool) func(string) bool {
	return func(header string) bool {
		_, ok := s.parse(header, isKey)
		return ok
	}
}

func (s *spreader) parse(header string, isKey func(string) bool) (heading, bool) {
	const longest = 12 // words
	if isKey(header) {
		return s.heading(header, "amount")
	}
	parts := strings.Fields(header)
	for cut := len(parts) - 1; cut > 0 && len(parts) <= longest; cut-- {
		left, right := strings.Join(parts[:cut], " "), strings.Join(parts[cut:], " ")
		for _, pair := range [][2]string{{left, right}, {right, left}} {
			if h, ok := s.heading(pair[0], pair[1]); ok && isKey(pair[0]) {
				return h, true
			}
		}
	}
	return heading{}, false
}

func (s *spreader) heading(key, amount string) (heading, bool) {
	column, unit := s.guess(amount)
	i := slices.IndexFunc(s.log.Schema.fields, func(f field) bool { return f.column == column })
	if i < 0 {
		return heading{}, false
	}
	return heading{key: key, unit: unit, field: s.log.Schema.fields[i]}, true
}

func (s *spreader) headings(r *reader, isKey func(string) bool) (all []heading) {
	for _, i := range r.Unread() {
		if h, ok := s.parse(r.Headers()[i], isKey); ok {
			h.position = i
			all = append(all, h)
		}
	}
	return all
}

// layOut gives a table a group for each date or stop in its header, if it is of that kind.
func (s *spreader) layOut(r *reader) error {
	isDay := func(key string) bool {
		day, err := strconv.Atoi(key)
		return table.IsDate(key) || err == nil && day >= 1 && day <= 31 && r.month != 0
	}
	least := 1
	if slices.ContainsFunc(s.log.Schema.fields, func(f field) bool { return r.Has(f.column) }) {
		least = 2
	}
	var headings []heading
	byDate := !r.Has(dateColumn)
	if byDate {
		headings = s.headings(r, isDay)
	} else if !r.Has(stopColumn) && !r.Has(nameColumn) {
		headings = s.headings(r, s.log.matcher.knows)
	}
	if r.wide = len(headings) >= least; !r.wide {
		return nil
	}
	for _, f := range s.log.Schema.fields {
		r.Drop(f.column)
	}
	groups := map[string]*group{}
	for _, h := range headings {
		g := groups[h.key]
		if g == nil || slices.ContainsFunc(g.fields, func(f field) bool { return f.product == h.product && f.flow == h.flow }) {
			g = &group{stop: h.key}
			groups[h.key] = g
			r.addGroup(g)
		}
		h.column = &table.Column{Name: h.column.Name, Kind: table.Amount}
		r.Bind(h.column, h.position, h.unit)
		g.fields = append(g.fields, h.field)
	}
	if !byDate {
		return nil
	}
	if !r.Has(nameColumn) {
		r.Find(stopColumn, func(i int) bool {
			return i < headings[0].position && slices.ContainsFunc(r.Sample(i), s.log.matcher.knows)
		})
	}
	return dateGroups(r)
}

// dateGroups reads each group's key as a date.
func dateGroups(r *reader) error {
	others := func(_ int, yield func(int, string) bool) error {
		for _, g := range r.groups {
			if !yield(r.HeaderRow(), g.stop) {
				break
			}
		}
		return nil
	}
	for _, g := range r.groups {
		date, err := r.DateOf(g.stop, r.HeaderRow(), r.Position(g.fields[0].column), others)
		if err != nil {
			return err
		}
		if g.date, err = r.inMonth(date, r.HeaderRow()); err != nil {
			return err
		}
		g.stop = ""
	}
	return nil
}
