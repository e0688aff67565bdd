package vrplib

import (
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/internal/report"
)

// run is one vehicle's route, in nodes.
type run struct {
	line
	vehicle int
	depot   int
	// nodes holds the customers, and any depots that the plan reloads at between them.
	nodes []int
}

// numbering turns a solution's number into a node, which may not exist.
type numbering func(label int) int

// resolve matches a solution's numbers to nodes, and returns its routes and each visited
// customer's id, which is its number there.
//
// CVRPLIB counts the nodes from 0, whatever the instance does. Other writers keep the
// instance's numbers, or count only the customers. Another way is taken only if it
// visits every customer once and the first does not.
func (in *instance) resolve(s *solution) ([]run, map[int]string, error) {
	fromZero := func(label int) int { return label }
	byNode := func(label int) int { return label - int(in.firstNumber) }
	byCustomer := func(label int) int {
		if label == 0 {
			return in.depots[0]
		}
		if label <= in.depots[0] {
			return label - 1
		}
		return label
	}
	if s.byNode {
		fromZero = byNode
	}
	runs, ids, err := in.follow(s, fromZero)
	complete := func(ids map[int]string) bool { return len(ids) == in.size-len(in.depots) }
	if err == nil && complete(ids) {
		return runs, ids, nil
	}
	for _, other := range []struct {
		numbering
		what string
	}{{byNode, "as the instance does"}, {byCustomer, "from 1, passing over the depot"}} {
		if runs, ids, err := in.follow(s, other.numbering); !s.byNode && err == nil && complete(ids) {
			in.report.Notef("%s: the customers are numbered %s", s.path, other.what)
			return runs, ids, nil
		}
	}
	if err == nil {
		in.report.Warnf("%s: no route visits %d of the instance's %d customers", s.path, in.size-len(in.depots)-len(ids), in.size-len(in.depots))
	}
	return runs, ids, err
}

func (in *instance) follow(s *solution, node numbering) ([]run, map[int]string, error) {
	var runs []run
	ids, seenOn := map[int]string{}, map[int]int{}
	for _, route := range s.routes {
		r := run{line: route.line, vehicle: route.vehicle, depot: in.depots[0]}
		if len(in.homes) > 0 {
			if r.vehicle >= len(in.homes) {
				return nil, nil, in.noVehicle(r, len(in.homes))
			}
			r.depot = in.homes[r.vehicle][0]
		}
		for _, v := range route.visits {
			n := node(v.label)
			switch {
			case n < 0 || n >= in.size:
				return nil, nil, v.errorf("%s has no customer %d; is this its solution?", in.path, v.label)
			case seenOn[n] != 0:
				return nil, nil, v.errorf("customer %d is visited on line %d already", v.label, seenOn[n])
			case !in.isDepot(n):
				ids[n], seenOn[n] = strconv.Itoa(v.label), v.number
			}
			r.nodes = append(r.nodes, n)
		}
		if r = in.trim(r); len(r.nodes) > 0 {
			runs = append(runs, r)
		}
	}
	if len(runs) == 0 {
		return nil, nil, s.routes[0].errorf("no route visits a customer")
	}
	return runs, ids, nil
}

// trim takes the depot off the ends of a route that spells it out.
func (in *instance) trim(r run) run {
	if in.isDepot(r.nodes[0]) && in.homes == nil {
		r.depot = r.nodes[0]
	}
	first := slices.IndexFunc(r.nodes, func(node int) bool { return !in.isDepot(node) })
	if first < 0 {
		r.nodes = nil
		return r
	}
	for r.nodes = r.nodes[first:]; in.isDepot(r.nodes[len(r.nodes)-1]); {
		r.nodes = r.nodes[:len(r.nodes)-1]
	}
	return r
}

func (in *instance) noVehicle(r run, vehicles int) error {
	return r.errorf("this is route %d, but %s has %s", r.vehicle+1, in.path, report.Count(vehicles, "vehicle"))
}
