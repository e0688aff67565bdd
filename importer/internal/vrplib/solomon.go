package vrplib

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
)

// CVRPLIB keeps its instances with time windows in Solomon's form: a name, a VEHICLE
// block and a CUSTOMER block, each with a line of headings.
const (
	solomonVehicles  = 3
	solomonCustomers = 6
)

func isSolomon(lines []line) bool {
	return len(lines) > solomonCustomers &&
		strings.EqualFold(lines[solomonVehicles-2].text, "VEHICLE") && strings.EqualFold(lines[solomonCustomers-2].text, "CUSTOMER")
}

func parseSolomon(path string, lines []line, out *report.Report) (*instance, error) {
	fleet, err := lines[solomonVehicles].numbers()
	if err != nil {
		return nil, err
	}
	if len(fleet) != 2 {
		return nil, lines[solomonVehicles].errorf("the VEHICLE block needs two numbers: how many, and their capacity")
	}
	block := &entry{line: lines[solomonCustomers-2], name: "the CUSTOMER block", body: slices.Clone(lines[solomonCustomers:])}
	if strings.EqualFold(block.body[len(block.body)-1].text, "EOF") {
		block.body = block.body[:len(block.body)-1]
	}
	nodes, err := block.records(0, 6)
	if err != nil {
		return nil, err
	}
	if len(nodes) < 2 {
		return nil, fmt.Errorf("%s: there are no customers", block.line)
	}
	in := &instance{
		document: &document{path: path}, report: out, size: len(nodes), depots: []int{0},
		capacities: []record{{lines[solomonVehicles], fleet[1:]}},
	}
	points := make([]record, len(nodes))
	for i, node := range nodes {
		points[i] = record{node.line, node.values[:2]}
		in.deliveries = append(in.deliveries, record{node.line, node.values[2:3]})
	}
	in.weights = fromPoints(points, metrics["EXACT"], "Euclidean")
	in.leftOut(block, "time windows or service times")
	return in, in.checkAmounts(in.deliveries)
}
