package history

import (
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// names finds stops by their name, alone or beside their id, whatever its case, accents
// and punctuation.
type names struct {
	byKey map[string][]int
	// found remembers the answer to each spelling, since a log repeats them.
	found map[string][]int
}

func newNames(stops []Stop) names {
	n := names{byKey: map[string][]int{}, found: map[string][]int{}}
	for i, stop := range stops {
		if stop.Name == "" {
			continue
		}
		id, name := words.Key(stop.ID), words.Key(stop.Name)
		for _, key := range []string{name, id + name, name + id} {
			if list := n.byKey[key]; name != "" && (list == nil || list[len(list)-1] != i) {
				n.byKey[key] = append(list, i)
			}
		}
	}
	return n
}

func (n names) find(text string) []int {
	const most = 1 << 16
	stops, known := n.found[text]
	if !known && len(n.byKey) > 0 {
		if stops = n.byKey[words.Key(text)]; len(n.found) < most {
			n.found[strings.Clone(text)] = stops
		}
	}
	return stops
}

func (r *reader) stopColumn() *table.Column {
	if r.byName || !r.Has(stopColumn) {
		return nameColumn
	}
	return stopColumn
}

// stopText returns what names the row's stop: its id, or its name where it has none.
func (r *reader) stopText() string {
	if id := r.Text(stopColumn); id != "" && !r.byName {
		return id
	}
	return r.Text(nameColumn)
}

// chooseStopColumn goes by the names in a table whose ids are not the stops': they may number
// the visits, or come from another system.
func (r *reader) chooseStopColumn(m *matcher) error {
	if !r.Has(stopColumn) || !r.Has(nameColumn) || r.Chosen(stopColumn) {
		r.byName = !r.Has(stopColumn) && r.Has(nameColumn)
		return nil
	}
	defer r.Rewind()
	const enough = 20
	var byID, byName, agreeing int
	for agreeing < enough && r.Next() {
		identified, _ := m.candidates(r.Text(stopColumn), false)
		named, _ := m.candidates(r.Text(nameColumn), true)
		byID, byName = byID+min(len(identified), 1), byName+min(len(named), 1)
		if slices.ContainsFunc(named, func(stop int) bool { return slices.Contains(identified, stop) }) {
			agreeing++
		}
	}
	if r.byName = 2*agreeing < byName && byID <= byName; r.byName {
		r.log.report.Notef("%s: the stops were found by name, since the ids are not theirs", r.Name())
	}
	return r.Err()
}
