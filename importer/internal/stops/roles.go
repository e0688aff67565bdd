package stops

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
)

// role is what a row is.
type role int

const (
	customer role = iota
	depot
	site
	tip
)

// findRoles takes the roles that flags and cells state, and then guesses at the rows that have
// a telling name and no demand.
func (s *sheet) findRoles() {
	for i, r := range s.rows {
		r.index = i
		r.role = s.statedRole(r)
	}
	stated := slices.ContainsFunc(s.rows, s.hasDemand)
	ofKind := map[string]int{}
	for _, r := range s.rows {
		ofKind[r.kind]++
	}
	for _, r := range s.rows {
		// "Landfill waste" is the type of many customers, and "Landfill (north)" that of a tip.
		rare := r.kind != "" && (stated || ofKind[r.kind] == 1)
		switch {
		case !r.isCustomer() || s.hasDemand(r):
		case words.Is(r.ID, words.Tip) || rare && (words.In(r.kind, words.Tip) || words.Is(r.kind, words.Unload)) || stated && words.In(r.ID+", "+r.Name, words.Tip):
			r.role = tip
			s.report.Warnf("%s: %s was taken for a tip; if it is a customer, give it a mean amount", r.Origin, r.Place)
		case stated && words.Is(r.kind, words.Load):
			r.role, r.does = site, r.kind
		}
	}
	if s.opts.GetDepotAt() == nil && !slices.ContainsFunc(s.rows, func(r *row) bool { return r.role == depot }) {
		s.guessDepots(stated)
	}
	s.hasTips = slices.ContainsFunc(s.rows, func(r *row) bool { return r.role == tip })
	positions := len(s.opts.GetDepots())+len(s.opts.GetSites())+len(s.opts.GetTips()) > 0
	for _, r := range s.rows {
		switch {
		case r.role == depot:
			r.ID = cmp.Or(r.ID, tour.DepotID)
		case r.unnamed() && (positions || !r.isCustomer()):
			r.ID = strconv.Itoa(r.index + 1)
			if !positions {
				r.ID = "site-" + r.ID
			}
		}
	}
}

func (s *sheet) statedRole(r *row) role {
	switch {
	case slices.ContainsFunc(s.opts.GetDepots(), r.isCalled):
		return depot
	case slices.ContainsFunc(s.opts.GetTips(), r.isCalled):
		return tip
	case slices.ContainsFunc(s.opts.GetSites(), r.isCalled):
		return site
	case words.Is(cmp.Or(r.ID, r.Name), words.Depot):
		return depot
	case r.kind == "" && r.does == "":
		return customer
	case words.Is(r.kind, words.Depot, words.End):
		return depot
	case words.Is(r.kind, words.Tip) || words.Is(strings.TrimSuffix(words.Key(r.kind), "site"), words.Tip):
		return tip
	case words.Is(r.kind, words.Site) || words.Is(r.does, words.Unload, words.Load, words.Both):
		return site
	}
	return customer
}

func (s *sheet) hasDemand(r *row) bool {
	return slices.ContainsFunc(s.schema.amounts, func(a amount) bool { mean, _ := r.value(a.mean); return mean > 0 })
}

// guessDepots looks for a name such as "Central depot" or "Lager". A customer may be called
// Home Depot, so the row must also stand where a depot does, or be the only one without demand.
func (s *sheet) guessDepots(othersHaveDemand bool) {
	var named []*row
	for _, r := range s.rows {
		if away, _ := r.value(toDepotColumn); r.isCustomer() && away == 0 && !s.hasDemand(r) && words.In(r.ID+", "+r.Name+", "+r.kind, words.Yard) {
			named = append(named, r)
		}
	}
	found := map[string]bool{}
	for _, r := range named {
		first := r.index == 0 || s.rows[r.index-1].block != r.block || r.route != "" && s.rows[r.index-1].route != r.route
		last := r.index == len(s.rows)-1 && len(found) == 0
		if first || last || found[r.ID] || words.Is(r.Name, words.Depot) || words.Is(r.kind, words.Yard) && len(found) == 0 || othersHaveDemand && len(named) == 1 {
			r.role, found[r.ID] = depot, true
			if words.Is(r.Name, words.Depot) {
				s.report.Notef("%s: %s is the depot", r.Origin, r.Place)
			} else {
				s.report.Warnf("%s: %s was taken for the depot; if it is not, give --depot or --depot-at", r.Origin, r.Place)
			}
		}
	}
}

// checkIdle refuses amounts on a depot or a site: the row may be a customer.
func (s *sheet) checkIdle() error {
	for _, r := range s.rows {
		for _, a := range s.schema.amounts {
			if mean, _ := r.value(a.mean); mean > 0 && !r.isCustomer() {
				return r.errorf(a.mean, "%s was taken for a depot or another site, which has no demand; "+
					"empty the cell, or if it is a customer change its type; --column type= leaves all types unread", r.Place)
			}
		}
	}
	return nil
}

// siteDoes returns what a row's own cells say that its site does, if not both.
func (r *row) siteDoes() string {
	switch {
	case words.Is(r.does, words.Unload), r.role == tip && r.does == "":
		return tour.Unloads
	case words.Is(r.does, words.Load):
		return tour.Loads
	}
	return ""
}

// assignRoles gives a tour its sites. A fleet that has a tip takes no waste to its yard.
func (s *sheet) assignRoles(t *tour.Tour, g *group) {
	var tips []string
	for _, r := range g.sites {
		if t.Sites = append(t.Sites, tour.Site{Place: r.Place, Does: r.siteDoes()}); r.siteDoes() == tour.Unloads {
			tips = append(tips, r.String())
		}
	}
	collects := slices.ContainsFunc(t.Stops, func(stop tour.Stop) bool {
		return slices.ContainsFunc(stop.Demands, func(d laws.Demand) bool { return d.Pickup != nil })
	})
	switch chosen := s.opts.GetDepotDoes(); {
	case chosen == tour.Loads:
		t.DepotDoes = chosen
	case chosen != "":
	case g.depot.does != "":
		t.DepotDoes = g.depot.siteDoes()
	case tips != nil:
		t.DepotDoes = tour.Loads
		s.report.Warnf("it is assumed that the depot takes no waste, so the vehicle unloads only at %s, also before it parks; if the depot takes waste too, give --depot-does both", report.List(tips))
	case collects && s.hasTips:
		s.report.Warnf("%s: route %s has no tip, and unloads at its depot; to share a tip among all routes, leave its route empty", s.Name(), report.Quote(g.id))
	}
}
