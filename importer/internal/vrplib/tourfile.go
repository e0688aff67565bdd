package vrplib

import (
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
)

// parseTour reads a TSPLIB tour as LKH writes it: one cycle through every node, in which
// each number beyond the instance's is a copy of the depot and starts another route.
func (s *solution) parseTour(lines []line, in *instance) error {
	d, err := parseDocument(s.path, lines)
	if err != nil {
		return err
	}
	s.byNode = true
	if comment := d.entries["COMMENT"]; comment != nil {
		if parts := costInside.FindStringSubmatch(comment.text); parts != nil {
			if err := s.setCost(comment.line, parts[1]); err != nil {
				return err
			}
		}
	}
	section := d.entries["TOUR_SECTION"]
	if section == nil {
		return nil
	}
	var cycle []visit
	if err := section.each(func(x float64, l line, column int) error {
		if x != math.Trunc(x) || x < -1 || x > 2*maxNodes {
			return l.columnf(column, "%s is not a node's number", report.Number(x))
		}
		cycle = append(cycle, visit{l, column, int(x)})
		return nil
	}); err != nil {
		return err
	}
	isBreak := func(v visit) bool {
		node := v.label - int(in.firstNumber)
		return v.label == -1 || node >= in.size || in.isDepot(node)
	}
	// The cycle may be written from any node on.
	for len(cycle) > 0 && cycle[len(cycle)-1].label == -1 {
		cycle = cycle[:len(cycle)-1]
	}
	if first := slices.IndexFunc(cycle, isBreak); first > 0 && cycle[first].label != -1 {
		cycle = slices.Concat(cycle[first:], cycle[:first])
	}
	for i, v := range cycle {
		if isBreak(v) {
			continue
		}
		if i == 0 || isBreak(cycle[i-1]) {
			s.routes = append(s.routes, listed{line: v.line, vehicle: len(s.routes)})
		}
		last := &s.routes[len(s.routes)-1]
		last.visits = append(last.visits, v)
	}
	return nil
}
