package solve

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/solver/policy"
	"github.com/restockd/restock/solver/simulate"
)

var policyTitles = map[string]string{
	simulate.Optimal:    "Optimal",
	simulate.UntilShort: "Until short",
	simulate.Buffer:     "Buffer",
}

func (s simulation) describe(out io.Writer, solved *policy.Policy) error {
	// Five digits of the cost, whatever its unit.
	decimals := min(max(4-int(math.Floor(math.Log10(max(s.ExpectedCost, 1e-3)))), 0), 6)
	cost := func(value float64) string { return fmt.Sprintf("%.*f", decimals, value) }

	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "%s: %s. The solver expects a day to cost %s.\n\n",
		cli.Printable(s.RouteID), s.source, withUnit(cost(s.ExpectedCost), solved.File().CostUnit))
	fmt.Fprintln(w, "Policy\tMean cost\t95th percentile\tSite visits\tShort stops\tOptimal saves")
	for _, p := range s.Policies {
		saving := "-"
		if p.Rule != nil {
			saving = fmt.Sprintf("%s ± %s (%.1f %%)", cost(p.Saving), cost(p.SavingStandardError), p.SavingPercent)
		}
		fmt.Fprintf(w, "%s\t%s ± %s\t%s\t%.2f\t%.2f\t%s\n",
			policyTitles[p.Name], cost(p.MeanCost), cost(p.StandardError), cost(p.P95Cost), p.SiteVisits, p.ShortStops, saving)
	}
	fmt.Fprintln(w, "\nFigures are for one day, ± one standard error. Each rule is tuned to these days:")
	for _, p := range s.Policies {
		if p.Rule != nil {
			fmt.Fprintf(w, "%s\t%s\n", policyTitles[p.Name], describeRule(*p.Rule, solved))
		}
	}
	if s.History != nil {
		fmt.Fprintf(w, "\n%s\n", s.History.Note)
	}
	return w.Flush()
}

func describeRule(rule simulate.Rule, solved *policy.Policy) string {
	say := narrate.NarratorFor(solved)
	when := []string{"short"}
	if rule.GoodsBuffer > 0 {
		when = append(when, "goods are below "+say.Amount(rule.GoodsBuffer))
	}
	if rule.SpaceBuffer > 0 {
		when = append(when, "space is below "+say.Amount(rule.SpaceBuffer))
	}
	load := "load " + say.Amount(rule.Load)
	if rule.Load == 0 {
		load = "leave empty"
	}
	return load + "; go back when " + strings.Join(when, ", or ")
}
