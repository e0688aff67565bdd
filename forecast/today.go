package forecast

import (
	"cmp"
	"math"

	"github.com/restockd/restock/forecast/internal/learn"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// today is a forecast and the pace of each of its columns.
type today struct {
	*Forecast
	paces []float64
}

func (t *today) readPace(request *restockv1.PlanDayRequest) {
	l := t.learnt()
	for i, c := range l.columns {
		var visits []learn.Today
		for _, visit := range request.GetVisits() {
			// A stranger's amounts say little of the day.
			position, known := l.positions[visit.Customer]
			if amount, ok := c.recorded(visit); ok && known {
				visits = append(visits, learn.Today{Amount: amount, Outlook: &l.results[i].Stops[position]})
			}
		}
		t.paces = append(t.paces, l.results[i].Pace(visits))
	}
}

func (t *today) pace(column int) float64 {
	if t.paces == nil {
		return 1
	}
	return t.paces[column]
}

// forecast replaces a customer's laws, and reports whether anything is known of it.
func (t *today) forecast(customer *restockv1.Customer) (known bool) {
	l := t.learnt()
	position, known := l.positions[customer.Id]
	if !known {
		position = len(l.positions)
	}
	if len(customer.Joint) > 0 && t.keepJoint(customer, position) {
		return known
	}
	clearLaws(customer)
	for i, c := range l.columns {
		c.setLaw(customer, laws.Scale(l.results[i].Stops[position].Law, t.pace(i), c.capacity, l.results[i].Whole))
	}
	if customer.Delivery != nil && customer.Pickup != nil {
		customer.Correlation = l.correlations[position]
	}
	return known
}

// owe gives a customer that was left short, and is to be visited again, just what it still lacks.
func (t *today) owe(customer *restockv1.Customer, visit *restockv1.Visit) {
	clearLaws(customer)
	for _, c := range columnsOf(t.route) {
		if rest := c.of(visit.Wanted) - c.of(visit.HandedOver); rest > 1e-6*c.capacity {
			c.setLaw(customer, laws.Fixed(rest))
		}
	}
}

// keepJoint scales a joint table, unless the visits have shown more than its means to be wrong.
func (t *today) keepJoint(customer *restockv1.Customer, position int) bool {
	l, table := t.learnt(), jointOf(customer.Joint)
	var factors [2]float64
	var whole [2]bool
	for flow := range factors {
		outlook := l.results[flow].Stops[position]
		if outlook.Factor == 0 && laws.Mean(outlook.Law) > 0 {
			return false
		}
		factors[flow], whole[flow] = cmp.Or(outlook.Factor, 1)*t.pace(flow), l.results[flow].Whole
	}
	if math.Abs(l.correlations[position]-table.correlation()) > 0.3 { // a copula describes a table only roughly
		return false
	}
	if factors != [2]float64{1, 1} {
		customer.Joint = table.scaled(factors, l.columns[laws.Delivery].capacity, whole)
	}
	return true
}
