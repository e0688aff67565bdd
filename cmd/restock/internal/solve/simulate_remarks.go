package solve

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/simulate"
)

// A replayed cost is far from the expected one if it differs by more than farShare, and
// by more than chance would in all but one replay of twenty. A gap above grossShare is
// far however few the days.
const (
	farShare   = 0.02
	grossShare = 0.25
)

func remarkOnCost(expected float64, replayed simulate.Result, days int) string {
	gap, chance := math.Abs(replayed.MeanCost-expected), math.Inf(1)
	if days > 1 {
		chance = replayed.StandardError * distuv.StudentsT{Sigma: 1, Nu: float64(days - 1)}.Quantile(0.975)
	}
	if expected == 0 || gap <= max(farShare*expected, min(chance, grossShare*expected)) {
		return ""
	}
	side := "more"
	if replayed.MeanCost < expected {
		side = "less"
	}
	return fmt.Sprintf("These days cost %.1f %% %s than expected, which is far off: the route's laws do not describe them well. "+
		"Check the log's units and its repeated rows (--same-day). If amounts have changed, or vary from day to day, "+
		"see what learning would save with \"restock backtest\".", 100*gap/expected, side)
}

// overlap says how the dates stand to those that the laws were fitted on, and what that means.
func overlap(dates []string, visits int, on *restockv1.FittedOn) (fitted, note string) {
	const flattered = "the policy has seen them, so expect a smaller saving on new days."
	first, last := on.GetFirstDay(), on.GetLastDay()
	if first == "" || last == "" {
		return "unknown", "The route does not say which days its laws were fitted on. If they are these days, " + flattered
	}
	// "day 9" comes before "day 10".
	inOrder := func(a, b string) bool { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) <= 0 }
	inside := 0
	for _, date := range dates {
		if inOrder(first, date) && inOrder(date, last) {
			inside++
		}
	}
	period := fmt.Sprintf("the period that the laws were fitted on (%s to %s)", first, last)
	switch {
	case inside == 0:
		return "none", "All of these days lie outside " + period + ", so this is a fair test."
	case inside < len(dates):
		return "some", fmt.Sprintf("%d of these %d days lie in %s: %s", inside, len(dates), period, flattered)
	case visits == int(on.GetVisits()):
		return "all", "These are the days that the laws were fitted on: " + flattered
	}
	return "all", "All of these days lie in " + period + ". Unless they were held back, " + flattered
}
