package vrplib

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
)

func (in *instance) readAmounts() (err error) {
	demand, linehaul := in.entries["DEMAND_SECTION"], in.entries["LINEHAUL_SECTION"]
	backhaul, both := in.entries["BACKHAUL_SECTION"], in.entries["PICKUP_AND_DELIVERY_SECTION"]
	switch {
	case both != nil:
		if other := cmp.Or(demand, linehaul, backhaul); other != nil {
			in.report.Warnf("%s: %s was left out, since PICKUP_AND_DELIVERY_SECTION gives the amounts", other.line, other.name)
		}
		err = in.readBothFlows(both)
	case demand != nil && linehaul != nil:
		return linehaul.errorf("LINEHAUL_SECTION and DEMAND_SECTION both give the deliveries; keep one")
	case demand == nil && linehaul == nil && backhaul == nil:
		return fmt.Errorf("%s: there are no amounts: no DEMAND_SECTION, LINEHAUL_SECTION, BACKHAUL_SECTION or PICKUP_AND_DELIVERY_SECTION", in.path)
	default:
		if in.deliveries, err = cmp.Or(demand, linehaul).records(in.size, 1); err == nil && backhaul != nil {
			err = in.readBackhauls(backhaul)
		}
	}
	return cmp.Or(err, in.checkAmounts(in.deliveries), in.checkAmounts(in.pickups))
}

// readBackhauls knows two sections of that name. PyVRP's gives each node's pickup. LKH's
// lists the nodes whose demand is a pickup.
func (in *instance) readBackhauls(e *entry) (err error) {
	if !in.listsCustomers(e) {
		in.pickups, err = e.records(in.size, 1)
		return err
	}
	nodes, err := in.nodeList(e)
	if err != nil || in.deliveries == nil {
		return cmp.Or(err, e.errorf("BACKHAUL_SECTION lists nodes, but there is no DEMAND_SECTION for their amounts"))
	}
	in.pickups = make([]record, in.size)
	for _, node := range nodes {
		if in.pickups[node].values == nil {
			in.pickups[node], in.deliveries[node].values = in.deliveries[node], nil
		}
	}
	return nil
}

// listsCustomers reports whether a section ends in -1, or else names only customers, and each once.
func (in *instance) listsCustomers(e *entry) bool {
	if len(e.body) == 0 {
		return false
	}
	if words := strings.Fields(e.body[len(e.body)-1].text); words[len(words)-1] == "-1" {
		return true
	}
	nodes, err := in.nodeList(e)
	slices.Sort(nodes)
	return err == nil && len(slices.Compact(slices.Clone(nodes))) == len(nodes) && !slices.ContainsFunc(nodes, in.isDepot)
}

// readBothFlows reads lines of: node, demand, earliest, latest, service time, pickup, delivery.
func (in *instance) readBothFlows(e *entry) error {
	const demand, earliest, latest, service, pickup, delivery = 0, 1, 2, 3, 4, 5
	records, err := e.records(in.size, 6)
	if err != nil {
		return err
	}
	// In a problem of shipments the last two numbers name a partner node instead.
	if i := slices.IndexFunc(records, func(r record) bool { return r.values[demand] < 0 }); i >= 0 && !strings.Contains(in.kind, "SPD") && !strings.Contains(in.kind, "MPD") && in.kind != "MVRPB" {
		return records[i].columnf(1+demand, "a negative demand marks a shipment from one customer to another; a route only brings goods from the depot and takes material to it")
	}
	for _, r := range records {
		if len(r.values) != 6 {
			return r.columnf(7, "a line of %s has 7 numbers", e.name)
		}
		in.pickups = append(in.pickups, record{r.line, r.values[pickup : pickup+1]})
		in.deliveries = append(in.deliveries, record{r.line, r.values[delivery:]})
	}
	// An instance without time windows gives every node the same one.
	if slices.ContainsFunc(records, func(r record) bool {
		return r.values[earliest] != records[0].values[earliest] || r.values[latest] != records[0].values[latest]
	}) {
		in.leftOut(e, "time windows")
	}
	if slices.ContainsFunc(records, func(r record) bool { return r.values[service] != 0 }) {
		in.leftOut(e, "service times")
	}
	return nil
}

func (in *instance) checkAmounts(flow []record) error {
	width := 0
	for node, r := range flow {
		if r.values == nil {
			continue
		}
		if width = cmp.Or(width, len(r.values)); len(r.values) != width {
			return r.columnf(min(width, len(r.values))+1, "this node has %s, and the first has %d", report.Count(len(r.values), "amount"), width)
		}
		for i, x := range r.values {
			column := len(strings.Fields(r.text)) - len(r.values) + i
			if x != 0 && in.isDepot(node) {
				in.report.Warnf("%s: the depot's own amount was left out", r.line)
				r.values[i] = 0
			} else if x < 0 {
				return r.columnf(column, "%s is negative, which marks goods that go from one customer to another; a route cannot hold that", report.Number(x))
			}
		}
	}
	return nil
}

// amountAt returns a node's amount of a flow.
func amountAt(flow []record, node int) []float64 {
	if flow == nil {
		return nil
	}
	return flow[node].values
}
