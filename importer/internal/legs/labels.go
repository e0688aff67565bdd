package legs

import (
	"fmt"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
)

func (m *Matrix) byLabel(listed []*Place) (Cost, string, error) {
	rows, columns := table.NewIDs(firstOnly(m.from.labels)), table.NewIDs(firstOnly(m.to.labels))
	// Ids that are numbers could meet labels that only count the rows, so all places
	// go by id or all by name.
	var best map[*Place]position
	var how string
	most := 0
	for _, by := range []struct {
		word  string
		label func(*Place) string
	}{{"id", func(p *Place) string { return p.ID }}, {"name", func(p *Place) string { return p.Name }}} {
		positions, found := map[*Place]position{}, 0
		for _, place := range listed {
			at := position{find(rows, by.label(place)), find(columns, by.label(place))}
			if at.row >= 0 || at.column >= 0 {
				found++
			}
			positions[place] = at
		}
		if found > most {
			best, how, most = positions, by.word, found
		}
	}
	if best == nil {
		return nil, "", fmt.Errorf("%s: its labels (%s) are not the stops' ids or names; %s", m.name, report.List(m.from.labels), orderAdvice)
	}
	if err := m.checkLabels(best, listed); err != nil {
		return nil, "", err
	}
	return m.cost(best, func(p *Place) string { return "labelled with the " + how + " of " + p.String() }), "matched by " + how, nil
}

// firstOnly blanks a label's repeats: a depot is often listed at both ends.
func firstOnly(labels []string) []string {
	first, seen := make([]string, len(labels)), map[string]bool{}
	for i, label := range labels {
		if !seen[label] {
			first[i], seen[label] = label, true
		}
	}
	return first
}

func find(labels table.IDs, label string) int {
	if i, match := labels.Find(label); match != table.NoMatch {
		return i
	}
	return -1
}

// checkLabels refuses a label that two different places answer to.
func (m *Matrix) checkLabels(positions map[*Place]position, listed []*Place) error {
	owners := map[int]*Place{}
	for _, place := range listed {
		row := positions[place].row
		if other := owners[row]; row >= 0 && other != nil && !samePlace(other, place) {
			return fmt.Errorf("%s: the label %s fits both %s and %s; give them different ids, or, %s",
				m.name, report.Quote(m.from.labels[row]), other.Origin, place.Origin, orderAdvice)
		}
		owners[row] = place
	}
	return nil
}

func samePlace(a, b *Place) bool {
	if a.Location != nil && b.Location != nil {
		return a.ID == b.ID && Kilometres(a.Location, b.Location) == 0
	}
	return a.ID == b.ID && a.Name == b.Name
}
