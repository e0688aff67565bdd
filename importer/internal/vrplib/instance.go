package vrplib

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
)

const maxNodes = 1_000_000

// instance is a problem. Its nodes are counted from 0.
type instance struct {
	*document
	report *report.Report

	kind        string // TYPE
	size        int
	firstNumber float64 // what the file calls node 0
	depots      []int
	weights

	// An amount has a value for each capacity dimension. A flow may be nil.
	deliveries, pickups []record
	// The rest have an entry a vehicle, or one for all, or none.
	capacities     []record
	homes, reloads [][]int

	// otherCosts names what a solution's cost counts besides its legs.
	otherCosts string
}

func readInstance(file *source.File, out *report.Report) (*instance, error) {
	path := file.Path
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	lines := splitLines(path, text)
	if isSolomon(lines) {
		return parseSolomon(path, lines, out)
	}
	if len(lines) > 0 && routeLine.MatchString(lines[0].text) {
		return nil, lines[0].errorf("this is a solution; name the instance first, and the solution after --solution")
	}
	d, err := parseDocument(path, lines)
	if err != nil {
		return nil, err
	}
	in := &instance{document: d, report: out, kind: d.word("TYPE")}
	for _, step := range []func() error{in.readSize, in.checkKind, in.readDepots, in.readWeights, in.readAmounts, in.readVehicles} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	in.nameLeftOut()
	return in, nil
}

func (in *instance) readSize() error {
	size, err := in.number("DIMENSION")
	switch {
	case err != nil:
		return err
	case in.entries["DIMENSION"] == nil:
		return fmt.Errorf("%s: there is no DIMENSION; is this a VRPLIB instance?", in.path)
	case size < 2 || size > maxNodes || size != float64(int(size)):
		return in.entries["DIMENSION"].errorf("DIMENSION must be a whole number from 2 to %d", maxNodes)
	}
	in.size, in.firstNumber = int(size), 1
	if e := cmp.Or(in.entries["NODE_COORD_SECTION"], in.entries["DEMAND_SECTION"]); e != nil && len(e.body) > 0 {
		if numbers, _ := e.body[0].numbers(); len(numbers) > 0 && numbers[0] == 0 {
			in.firstNumber = 0
		}
	}
	return nil
}

// checkKind refuses the problems in which goods go from one customer to another.
func (in *instance) checkKind() error {
	switch {
	case in.kind == "TOUR":
		return in.entries["TYPE"].errorf("this is a tour; name the instance first, and the tour after --solution")
	case strings.HasPrefix(in.kind, "PDP") || strings.Contains(in.kind, "PDTSP") || in.kind == "TSPPD":
		return in.entries["TYPE"].errorf("%s has shipments from one customer to another; a route only brings goods from the depot and takes material to it", in.kind)
	}
	return nil
}

func (in *instance) readDepots() (err error) {
	e := in.entries["DEPOT_SECTION"]
	if e != nil {
		for _, l := range e.body {
			if numbers, _ := l.numbers(); len(numbers) == 2 && numbers[1] != -1 && in.entries["VEHICLES_DEPOT_SECTION"] == nil {
				return l.errorf("%s could be two depots or one depot's coordinates; list each depot's node on a line of its own", report.Quote(l.text))
			}
		}
		in.depots, err = in.nodeList(e)
		in.depots = slices.Compact(in.depots)
	}
	if len(in.depots) == 0 {
		in.depots = []int{0}
	}
	return err
}

func (in *instance) isDepot(node int) bool { return slices.Contains(in.depots, node) }

func (in *instance) readVehicles() (err error) {
	if e := in.entries["CAPACITY"]; e != nil {
		values, err := e.numbers()
		if err != nil || len(values) == 0 {
			return e.errorf("CAPACITY must be a number, not %s", report.Quote(e.text))
		}
		in.capacities = []record{{e.line, values}}
	}
	if e := in.entries["CAPACITY_SECTION"]; e != nil {
		if in.capacities != nil {
			return e.errorf("CAPACITY_SECTION stands beside CAPACITY; keep one")
		}
		if in.capacities, err = e.records(0, 1); err != nil {
			return err
		}
	}
	if in.homes, err = in.depotsByVehicle("VEHICLES_DEPOT_SECTION", 1); err != nil {
		return err
	}
	if len(in.depots) > 1 && in.homes == nil {
		in.report.Warnf("%s: of the %d depots, every route is taken to start at the first, since there is no VEHICLES_DEPOT_SECTION", in.path, len(in.depots))
	}
	in.reloads, err = in.depotsByVehicle("VEHICLES_RELOAD_DEPOT_SECTION", 0)
	return err
}

func (in *instance) depotsByVehicle(section string, least int) ([][]int, error) {
	records, err := in.entries[section].records(0, least)
	if err != nil || len(records) == 0 {
		return nil, err
	}
	depots := make([][]int, len(records))
	for vehicle, r := range records {
		for i, x := range r.values {
			node, ok := index(x, in.firstNumber, in.size)
			if !ok || !in.isDepot(node) {
				return nil, r.columnf(i+1, "node %s is not a depot", report.Number(x))
			}
			depots[vehicle] = append(depots[vehicle], node)
		}
	}
	return depots, nil
}
