package service

import (
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const maxPins = 10_000

// pins holds the revision that a stream last used for each route. The first has
// fields of its own, since a vehicle's stream sees one route and needs no map.
//
// A pin is never dropped, for that could change a day's revision midway. Once the
// table is full, reports on further routes must name their revision.
type pins struct {
	firstRoute    string
	firstRevision uint32
	others        map[string]uint32
}

// revisionFor returns the revision that must answer a report; 0 is the latest.
func (p *pins) revisionFor(report *restockv1.Report) (uint32, error) {
	switch {
	case report.GetRevision() != 0 || report.GetCustomer() == policy.Depot:
		return report.GetRevision(), nil
	case report.GetRouteId() == p.firstRoute:
		return p.firstRevision, nil
	}
	revision, pinned := p.others[report.GetRouteId()]
	if !pinned && p.full() {
		return 0, fault.InvalidReport.Fieldf("revision", "is required: a stream remembers the revisions of only its first %d routes", maxPins)
	}
	return revision, nil
}

func (p *pins) remember(route string, revision uint32) {
	if p.firstRoute == "" || p.firstRoute == route {
		p.firstRoute, p.firstRevision = route, revision
		return
	}
	if p.others == nil {
		p.others = make(map[string]uint32)
	}
	if _, pinned := p.others[route]; pinned || !p.full() {
		p.others[route] = revision
	}
}

func (p *pins) full() bool { return 1+len(p.others) >= maxPins }
