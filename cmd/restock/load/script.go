// Package load plays a fleet of vehicles against a server and times the answers.
package load

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// minExchanges makes a script long enough to hold every kind of decision.
const minExchanges = 256

// Script is whole days of one route, which a vehicle drives again and again.
type Script struct {
	RouteID   string
	Revision  uint32
	Exchanges []Exchange
}

// Exchange is a report and the right answer. Its request id is its place in the script.
type Exchange struct {
	Report   *restockv1.Report
	Decision *restockv1.Decision
}

// NewScript makes up days that follow a policy. A policy does not hold the demand
// laws, and a driver's token cannot read them, so each amount is drawn evenly from
// up to half the vehicle. One policy always gives the same script.
func NewScript(p *policy.Policy, revision uint32) (Script, error) {
	file, random := p.Outline(), rand.New(rand.NewPCG(1, 1))
	script := Script{RouteID: file.RouteId, Revision: revision}
	var onBoard cargo = &oneProduct{capacity: file.Capacity, layout: file.Layout}
	if len(file.Compartments) > 0 {
		onBoard = compartments(file.Compartments)
	}
	for customer := policy.Depot; customer != policy.Depot || len(script.Exchanges) < minExchanges; {
		report := &restockv1.Report{Customer: customer, RequestId: strconv.Itoa(len(script.Exchanges))}
		if customer != policy.Depot {
			onBoard.visit(random, report)
		}
		decision, err := p.Decide(report)
		if err != nil {
			return Script{}, fmt.Errorf("make up a day on route %q: %w", file.RouteId, err)
		}
		decision.Revision, decision.LatestRevision, decision.PolicyId = revision, revision, p.ID()
		script.Exchanges = append(script.Exchanges, Exchange{report, decision})
		onBoard.follow(decision)
		customer = decision.NextCustomer
	}
	return script, nil
}

// Join numbers the scripts' exchanges as one sequence, in place, and returns that
// sequence: one echo can then answer them all.
func Join(scripts ...Script) (all Script) {
	for _, script := range scripts {
		for _, exchange := range script.Exchanges {
			id := strconv.Itoa(len(all.Exchanges))
			exchange.Report.RequestId, exchange.Decision.RequestId = id, id
			all.Exchanges = append(all.Exchanges, exchange)
		}
	}
	return all
}
