package solve

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/solver/policy"
	"github.com/restockd/restock/solver/simulate"
)

var policyTitles = map[string]string{
	simulate.Optimal:    "Optimal",
	simulate.Lookahead:  "Look-ahead",
	simulate.UntilShort: "Until short",
	simulate.Buffer:     "Buffer",
}

func (s simulation) describe(out io.Writer, solved *policy.Policy) error {
	// Five digits of the cost, whatever its unit.
	decimals := min(max(4-int(math.Floor(math.Log10(max(s.ExpectedCost, 1e-3)))), 0), 6)
	cost := func(value float64) string { return fmt.Sprintf("%.*f", decimals, value) }

	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "%s: %s. The solver expects a day to cost %s.\n\n",
		cli.Printable(s.RouteID), s.source, withUnit(cost(s.ExpectedCost), solved.Outline().CostUnit))
	fmt.Fprintf(w, "Policy\tMean cost\t95th percentile\tSite visits\tShort stops\t%s saves\n", policyTitles[s.Policies[0].Name])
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
			fmt.Fprintf(w, "%s\t%s\n", policyTitles[p.Name], describeRule(*p.Rule, cmp.Or(p.Shares, new(simulate.Shares)), solved))
		}
	}
	if s.History != nil {
		fmt.Fprintf(w, "\n%s\n", strings.TrimSpace(s.History.Remark+"\n\n"+s.History.Note))
	}
	return w.Flush()
}

func describeRule(rule simulate.Rule, shares *simulate.Shares, solved *policy.Policy) string {
	say := narrate.NarratorFor(solved)
	when := []string{"short"}
	if rule.GoodsBuffer > 0 {
		when = append(when, "goods are below "+either(say, rule.GoodsBuffer, shares.GoodsBuffers, "of"))
	}
	if rule.SpaceBuffer > 0 {
		when = append(when, "space is below "+either(say, rule.SpaceBuffer, shares.SpaceBuffers, "in"))
	}
	load := "load " + say.Amounts(rule.Load, shares.Loads)
	if rule.Load == 0 {
		load = "leave empty"
	}
	return load + "; go back when " + strings.Join(when, ", or ")
}

// either writes a buffer by its parts, of which any one is enough to go back.
func either(say narrate.Narrator, total float64, parts map[string]float64, preposition string) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		words = append(words, say.Amount(parts[name])+" "+preposition+" "+cli.Printable(name))
	}
	return cmp.Or(strings.Join(words, " or "), say.Amount(total))
}
