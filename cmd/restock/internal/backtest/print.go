package backtest

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/plot"
	"github.com/restockd/restock/forecast"
)

var titles = map[string]string{
	forecast.UntilShort: "Until short",
	forecast.Buffer:     "Best buffer",
	forecast.Restock:    "Restock",
	forecast.Hindsight:  "Hindsight",
	forecast.Reordered:  "Restock, reordered",
}

func (r result) describe(out io.Writer) error {
	// Five digits of the cost, whatever its unit.
	decimals := min(max(4-int(math.Floor(math.Log10(max(r.Rules[0].MeanCost, 1e-3)))), 0), 6)
	heading := "Mean cost"
	if r.CostUnit != "" {
		heading += " (" + cli.Printable(r.CostUnit) + ")"
	}

	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "%s: %s from %s to %s, after %s. Each was driven on what was known before it.\n\n",
		cli.Printable(r.RouteID), count(r.Days, "day"), r.From, r.To, count(r.EarlierDays, "earlier day"))
	fmt.Fprintf(w, "Driver\t%s\tSite visits\tShort stops\tSaving\n", heading)
	for _, rule := range r.Rules {
		saving := "-"
		if rule.Name != forecast.UntilShort {
			saving = fmt.Sprintf("%.1f ± %.1f %%", rule.SavingPercent, rule.SavingPercentError)
		}
		fmt.Fprintf(w, "%s\t%.*f ± %.*f\t%.2f\t%.2f\t%s\n",
			titles[rule.Name], decimals, rule.MeanCost, decimals, rule.StandardError, rule.SiteVisits, rule.ShortStops, saving)
	}
	fmt.Fprintf(w, "\nFigures are for one day, ± one standard error. Savings are over going on until short.\n%s\n", strings.Join(r.remarks(), "\n"))
	return w.Flush()
}

func (r result) remarks() []string {
	restock, hindsight := r.Rules[2], r.Rules[3]
	var remarks []string
	switch {
	case hindsight.SavingPercent < 0.05:
		remarks = append(remarks, "Even hindsight, which knows every amount in the morning, saves nothing on these days.")
	case r.TooFewDays:
		remarks = append(remarks, "There are too few days to tell restock's saving from chance.")
	case restock.SavingPercent < 0:
		remarks = append(remarks, "Restock would have cost more than going on until short.")
	default:
		remarks = append(remarks, fmt.Sprintf("Restock gets %.0f %% of the saving of hindsight, which knows every amount in the morning.", 100*r.ShareOfHindsight))
	}
	if !r.Learn {
		remarks = append(remarks, "The route does not learn. Set learn: true in it to have each day use the days before it.")
	}
	return remarks
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (r result) savings() plot.Savings {
	picture := plot.Savings{Route: r.RouteID, CostUnit: r.CostUnit}
	for _, rule := range r.Rules[1:] {
		picture.Curves = append(picture.Curves, plot.Curve{Name: fmt.Sprintf("%s, %.1f %%", titles[rule.Name], rule.SavingPercent)})
	}
	for _, day := range r.Daily {
		date, _ := time.Parse(time.DateOnly, day.Date)
		picture.Dates = append(picture.Dates, date)
		costs := [...]float64{day.Buffer, day.Restock, day.Hindsight, day.Reordered}
		for i := range picture.Curves {
			picture.Curves[i].Saved = append(picture.Curves[i].Saved, day.UntilShort-costs[i])
		}
	}
	return picture
}
