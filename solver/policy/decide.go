package policy

import (
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	goodsMeaning = "the goods on board, or minus what is still owed"
	spaceMeaning = "the free space, or minus what did not fit"
)

// Decide answers one report. It ignores the report's route and revision, and
// leaves the decision's revisions and policy_id unset: those are for whoever stores it.
//
// An error carries the gRPC status that the server would send for it. Steps share
// their locations with the policy, so the caller must not change those.
func (p *Policy) Decide(report *restockv1.Report) (*restockv1.Decision, error) {
	if report.GetCustomer() == "" {
		return nil, fault.InvalidReport.Fieldf("customer", "is required; %q starts a day", Depot)
	}
	position, known := p.Position(report.Customer)
	starts := report.Customer == Depot
	if !known && !starts {
		return nil, fault.CustomerNotFound.Fieldf("customer", "route %q has no customer %.140q", p.file.RouteId, report.Customer)
	}
	switch err := p.checkForm(report); {
	case err != nil:
		return nil, err
	case starts && p.vehicle != nil:
		return p.startProducts(report), nil
	case starts:
		return p.start(report), nil
	case p.vehicle != nil:
		return p.decideProducts(report, position)
	case report.Z == nil:
		return nil, fault.InvalidReport.Fieldf("z", "is required: "+goodsMeaning)
	case report.R == nil:
		return nil, fault.InvalidReport.Fieldf("r", "is required: "+spaceMeaning)
	}
	s, err := readState(*report.Z, *report.R, p.file.Capacity)
	if err != nil {
		return nil, err
	}
	return p.decideOne(report, position, s), nil
}

// decideOne answers from the tables of one product.
func (p *Policy) decideOne(report *restockv1.Report, position int, s state) *restockv1.Decision {
	m := p.choose(position, s)
	decision := p.decision(report, position, m.Choice)
	decision.Owed, decision.Left = s.owed, s.left
	decision.Steps = p.steps(position, s, m)
	return decision
}

func (p *Policy) start(report *restockv1.Report) *restockv1.Decision {
	load := p.amount(int(p.file.InitialLoad))
	decision := p.decision(report, -1, Choice{Action: restockv1.Action_ACTION_START, Theta: load})
	trip := itinerary{policy: p}
	trip.load(p.file.StartSite, load)
	trip.visit(&p.stops[0])
	decision.Steps = trip.steps
	return decision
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
