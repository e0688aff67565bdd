package policy

import (
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Decide answers one report. It ignores the report's route and revision, and
// leaves the decision's revisions and policy_id unset: those are for whoever stores it.
//
// An error carries the gRPC status that the server would send for it. Steps share
// their locations with the policy, so the caller must not change those.
func (p *Policy) Decide(report *restockv1.Report) (*restockv1.Decision, error) {
	switch report.GetCustomer() {
	case "":
		return nil, fault.InvalidReport.Fieldf("customer", "is required; %q starts a day", Depot)
	case Depot:
		return p.start(report)
	}
	position, ok := p.positions[report.Customer]
	switch {
	case !ok:
		return nil, fault.CustomerNotFound.Fieldf("customer", "route %q has no customer %.140q", p.file.RouteId, report.Customer)
	case report.Z == nil:
		return nil, fault.InvalidReport.Fieldf("z", "is required: the goods on board, or minus what is still owed")
	case report.R == nil:
		return nil, fault.InvalidReport.Fieldf("r", "is required: the free space, or minus what did not fit")
	}
	s, err := readState(*report.Z, *report.R, p.file.Capacity)
	if err != nil {
		return nil, err
	}
	m := p.choose(position, s)
	decision := p.decision(report, position, m.Choice)
	decision.Owed, decision.Left = s.owed, s.left
	decision.Steps = p.steps(position, s, m)
	return decision, nil
}

func (p *Policy) start(report *restockv1.Report) (*restockv1.Decision, error) {
	if report.Z != nil || report.R != nil {
		field := "z"
		if report.Z == nil {
			field = "r"
		}
		return nil, fault.InvalidReport.Fieldf(field,
			"%q starts a day and takes no z or r; site visits during the day are never reported", Depot)
	}
	load := p.amount(int(p.file.InitialLoad))
	decision := p.decision(report, -1, Choice{Action: restockv1.Action_ACTION_START, Theta: load})
	trip := itinerary{policy: p}
	trip.load(p.file.StartSite, load)
	trip.visit(&p.stops[0])
	decision.Steps = trip.steps
	return decision, nil
}

func (p *Policy) decision(report *restockv1.Report, position int, choice Choice) *restockv1.Decision {
	next, final := Depot, position == len(p.stops)-1
	if !final {
		next = p.stops[position+1].id
	}
	return &restockv1.Decision{
		RouteId:      p.file.RouteId,
		Customer:     report.Customer,
		RequestId:    report.RequestId,
		Action:       choice.Action,
		Theta:        choice.Theta,
		ExtraTrips:   uint32(choice.ExtraTrips),
		NextCustomer: next,
		Final:        final,
	}
}
