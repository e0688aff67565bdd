package planner

import (
	"sync"
	"time"

	"github.com/restockd/restock/planner/internal/search"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Progress is told of each better plan, and at least this often besides.
const progressEvery = 100 * time.Millisecond

// progress holds the best plan that any walker has shown.
type progress struct {
	mu     sync.Mutex
	told   time.Time
	cost   float64
	rounds []*restockv1.RoundOrder
}

func (g *progress) note(p *planning, plan search.Plan) {
	if p.Progress == nil {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	if plan.Excess == 0 && (g.rounds == nil || plan.Cost < g.cost) {
		g.cost, g.rounds = plan.Cost, nil
		for _, round := range plan.Rounds {
			if len(round) > 0 {
				g.rounds = append(g.rounds, &restockv1.RoundOrder{Customers: p.ids(round)})
			}
		}
	} else if time.Since(g.told) < progressEvery {
		return
	}
	g.told = time.Now()
	p.Progress(&restockv1.PlanProgress{ShareDone: p.budget.shareDone(), EstimatedCost: g.cost, Iterations: p.budget.used.Load(), Rounds: g.rounds})
}
