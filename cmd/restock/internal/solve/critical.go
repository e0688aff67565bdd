package solve

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/solver/critical"
	"github.com/restockd/restock/solver/policy"
)

func criticalNumbers(solved *policy.Policy, customer string) (*critical.Numbers, error) {
	position, ok := solved.Position(customer)
	switch {
	case solved.Outline().Levels == 0:
		return nil, errors.New("--customer: the paper's critical numbers are for one product; see this policy with restock plot")
	case !ok:
		return nil, fmt.Errorf("--customer: route %q has no customer %q", solved.Outline().RouteId, customer)
	case position == len(solved.Outline().Stops)-1:
		return nil, fmt.Errorf("--customer: %q is the last customer, after whom there is nothing to choose", customer)
	}
	numbers := critical.Of(solved, position)
	return &numbers, nil
}

func describeCritical(w io.Writer, solved *policy.Policy, customer string, numbers *critical.Numbers) {
	file := solved.Outline()
	halfStep := file.Capacity / float64(file.Levels) / 2

	fmt.Fprintf(w, "\nCritical numbers after customer %s\n\n", cli.Printable(customer))
	fmt.Fprintf(w, "r_j = %.6g\twith z >= 0 and r < 0, one trip if r >= r_j, else two\n", numbers.R)
	fmt.Fprintf(w, "q_j = %.6g\twith z < 0 and r >= 0, one trip if z >= q_j, else two\n", numbers.Q)

	fmt.Fprint(w, "\nWith z >= 0 and r >= 0, proceed if r >= s_1j(z), else restock:\nz\ts_1j(z)\n")
	describeRuns(w, numbers.S1, func(p critical.Point) bool { return p.At+p.Value > file.Capacity+halfStep })
	fmt.Fprint(w, "\nWith z < 0 and r < 0, two trips if z <= s_2j(r), else one:\nr\ts_2j(r)\n")
	describeRuns(w, numbers.S2, func(p critical.Point) bool { return p.Value < -file.Capacity-halfStep })

	if len(numbers.Exceptions) == 0 {
		fmt.Fprint(w, "\nEvery row is one threshold, as Proposition 1 says.\n")
		return
	}
	fmt.Fprint(w, "\nThese rows need more than one threshold, since legs ahead break the triangle inequality:\n")
	for _, row := range numbers.Exceptions {
		var intervals []string
		for _, interval := range row.Intervals {
			intervals = append(intervals, fmt.Sprintf("[%.6g, %.6g]", interval[0], interval[1]))
		}
		if row.Number == "r" {
			fmt.Fprintf(w, "r_j\tone trip if r is in %s\n", strings.Join(intervals, " or "))
		} else {
			fmt.Fprintf(w, "s_1j(%.6g)\tproceed if r is in %s\n", row.Z, strings.Join(intervals, " or "))
		}
	}
}

// describeRuns gives a line to each run of rows with one value.
func describeRuns(w io.Writer, points []critical.Point, never func(critical.Point) bool) {
	value := func(p critical.Point) string {
		if never(p) {
			return "never"
		}
		return fmt.Sprintf("%.6g", p.Value)
	}
	for len(points) > 0 {
		run := 1
		for run < len(points) && value(points[run]) == value(points[0]) {
			run++
		}
		rows := fmt.Sprintf("%.6g", points[0].At)
		if run > 1 {
			rows += fmt.Sprintf(" to %.6g", points[run-1].At)
		}
		fmt.Fprintf(w, "%s\t%s\n", rows, value(points[0]))
		points = points[run:]
	}
}
