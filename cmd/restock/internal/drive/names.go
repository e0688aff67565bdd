package drive

import (
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/policy"
)

// directory finds a customer's id by whatever a sentence has called it.
type directory struct {
	ids    map[string]bool
	byName map[string][]string
}

type named interface {
	GetId() string
	GetName() string
}

func newDirectory[T named](places []T) directory {
	d := directory{ids: map[string]bool{policy.Depot: true}, byName: make(map[string][]string)}
	for _, place := range places {
		d.add(place)
	}
	return d
}

func (d directory) add(place named) {
	id := place.GetId()
	if d.ids[id] && id != policy.Depot {
		return
	}
	d.ids[id] = true
	if name := place.GetName(); name != "" {
		for _, words := range []string{name, name + " (" + id + ")"} {
			d.byName[fold(words)] = append(d.byName[fold(words)], id)
		}
	}
}

// find returns the id that the words mean. An id wins over a name, and words that are
// neither come back as they are, for the policy to refuse.
func (d directory) find(words string) (string, error) {
	if d.ids[words] {
		return words, nil
	}
	switch ids := d.byName[fold(words)]; len(ids) {
	case 0:
		return words, nil
	case 1:
		return ids[0], nil
	default:
		return "", fault.InvalidReport.Fieldf("customer", "several are called %.140q, so give the id: %.200s", words, strings.Join(ids, ", "))
	}
}

func (d directory) knows(words string) bool { return d.ids[words] || d.byName[fold(words)] != nil }

// fold ignores case, spacing, and how a keyboard composes accents.
func fold(name string) string {
	return norm.NFC.String(cases.Fold().String(strings.Join(strings.Fields(name), " ")))
}

// phrasebook is what drive needs of a policy to read and to write.
type phrasebook struct {
	policy    *policy.Policy
	customers directory
	narrate.Narrator
}

func phrasebookFor(p *policy.Policy) phrasebook {
	book := phrasebook{policy: p, customers: newDirectory(p.Outline().Stops), Narrator: narrate.NarratorFor(p)}
	book.ShowIDs = true
	return book
}
