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
	file, random := p.File(), rand.New(rand.NewPCG(1, 1))
	script := Script{RouteID: file.RouteId, Revision: revision}
	amount := func(absentIn restockv1.Layout) float64 {
		if file.Layout == absentIn {
			return 0
		}
		return random.Float64() * file.Capacity / 2
	}
	var goods, space float64
	for customer := policy.Depot; customer != policy.Depot || len(script.Exchanges) < minExchanges; {
		report := &restockv1.Report{Customer: customer, RequestId: strconv.Itoa(len(script.Exchanges))}
		if customer != policy.Depot {
			delivery := amount(restockv1.Layout_LAYOUT_SPACE)
			goods, space = goods-delivery, space+min(goods, delivery)-amount(restockv1.Layout_LAYOUT_GOODS)
			report.Z, report.R = new(goods), new(space)
		}
		decision, err := p.Decide(report)
		if err != nil {
			return Script{}, fmt.Errorf("make up a day on route %q: %w", file.RouteId, err)
		}
		decision.Revision, decision.LatestRevision = revision, revision
		script.Exchanges = append(script.Exchanges, Exchange{report, decision})
		goods, space = follow(decision, goods, space, file.Capacity)
		customer = decision.NextCustomer
	}
	return script, nil
}

// follow returns what the vehicle arrives with at the next customer.
func follow(decision *restockv1.Decision, goods, space, capacity float64) (float64, float64) {
	collected := max(capacity-max(goods, 0)-max(space, 0), 0)
	for _, step := range decision.Steps {
		if step.Kind == restockv1.StepKind_STEP_KIND_RELOAD {
			collected = 0
		}
		collected += step.Collect
		goods = step.GoodsOnDeparture
	}
	return goods, max(capacity-goods-collected, 0)
}
