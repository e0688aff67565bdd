package stops

import (
	"cmp"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/tour"
)

// mergeRepeats makes one place of a depot or site that is listed again. Its coordinates
// say which it is; without them, its route or its name.
func (s *sheet) mergeRepeats() {
	type key struct {
		id, by, text string
		lat, lon     float64
	}
	seen := map[key]*legs.Place{}
	for _, r := range s.rows {
		if r.isCustomer() {
			continue
		}
		id := strings.ToLower(r.ID)
		spot := key{id: id, by: "spot", lat: r.Location.GetLat(), lon: r.Location.GetLon()}
		route, name, nameless := key{id: id, by: "route", text: join(r.block, r.route, r.day)}, key{id: id, by: "name", text: r.Name}, key{id: id, by: "name"}
		if r.Location != nil {
			r.Place = cmp.Or(seen[spot], r.Place)
		} else {
			r.Place = cmp.Or(seen[route], seen[name], r.Place)
		}
		for _, k := range []key{spot, route, name, nameless} {
			seen[k] = cmp.Or(seen[k], r.Place)
		}
	}
}

// placeDepot puts the depot where the user says that it is.
func (s *sheet) placeDepot() {
	at, placed := s.opts.GetDepotAt(), false
	if at == nil {
		return
	}
	for _, r := range s.rows {
		switch {
		case r.role != depot:
			continue
		case r.Location != nil && !proto.Equal(r.Location, at):
			s.report.Warnf("%s: the depot was moved from here to %v, %v; to keep it here, leave out --depot-at", r.Origin, at.GetLat(), at.GetLon())
		}
		r.Location, placed = at, true
	}
	if !placed {
		place := &legs.Place{ID: tour.DepotID, Location: at, Origin: s.Name()}
		s.rows = slices.Insert(s.rows, 0, &row{Place: place, in: s.parts[0], index: -1, role: depot})
	}
}

// onlyDepot returns the sheet's depot, if it has just one.
func (s *sheet) onlyDepot() *row {
	var only *row
	for _, r := range s.rows {
		if r.role == depot && only != nil && r.Place != only.Place {
			return nil
		}
		if r.role == depot && only == nil {
			only = r
		}
	}
	return only
}

func sameSpot(a, b *row) bool {
	return a.Place == b.Place || a.Location != nil && proto.Equal(a.Location, b.Location)
}
