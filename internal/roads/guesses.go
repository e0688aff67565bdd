package roads

import (
	"fmt"
	"strings"
)

// shownGuesses is how many legs a warning names.
const shownGuesses = 3

// Guesses collects the estimated legs that a route relies on, to warn of them once.
type Guesses struct {
	roads               *Map
	seen                map[[2]Place]bool
	examples            []string
	byLocation, byChain bool
}

// Guesses returns an empty collection.
func (m *Map) Guesses() *Guesses { return &Guesses{roads: m} }

// Add notes the estimated legs of a way.
func (g *Guesses) Add(from Place, way Way, to Place) {
	if way.named || !way.Exists() {
		return
	}
	for _, site := range way.Sites() {
		g.AddLeg(from, site)
		from = site
	}
	g.AddLeg(from, to)
}

// AddLeg notes one leg, if it is estimated.
func (g *Guesses) AddLeg(from, to Place) {
	m, leg := g.roads, [2]Place{from, to}
	if !m.Estimated(from, to) || g.seen[leg] {
		return
	}
	if g.seen == nil {
		g.seen = map[[2]Place]bool{}
	}
	g.seen[leg] = true
	if m.byLocation(from, to) {
		g.byLocation = true
	} else {
		g.byChain = true
	}
	if len(g.examples) < shownGuesses {
		g.examples = append(g.examples, fmt.Sprintf("%q to %q", m.ID(from), m.ID(to)))
	}
}

// Warnings returns one line, or none if every leg was given.
func (g *Guesses) Warnings() []string {
	count, source := "1 leg is", "the cheapest chain of given legs"
	switch n := len(g.seen); {
	case n == 0:
		return nil
	case n > 1:
		count = fmt.Sprintf("%d legs are", n)
	}
	switch {
	case g.byLocation && g.byChain:
		source = "locations, or " + source
	case g.byLocation:
		source = "locations"
	}
	examples := strings.Join(g.examples, ", ")
	if len(g.seen) > len(g.examples) {
		examples += ", …"
	}
	return []string{fmt.Sprintf("legs: %s estimated from %s (%s); give the route's legs to be exact", count, source, examples)}
}
