package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The names of the policies compared.
const (
	Optimal    = "optimal"
	UntilShort = "until_short"
	Buffer     = "buffer"
)

// Comparison is the outcome of a run.
type Comparison struct {
	Days int `json:"days"`
	// Policies are Optimal, UntilShort and Buffer, in that order.
	Policies []Result `json:"policies"`
}

// Result is how one policy did. Counts and costs are for a day.
type Result struct {
	Name     string  `json:"name"`
	MeanCost float64 `json:"mean_cost"`
	// StandardError is that of the mean; 0 after a single day.
	StandardError float64 `json:"standard_error"`
	P95Cost       float64 `json:"p95_cost"`
	// SiteVisits counts detours and round trips, not the start or the way home.
	SiteVisits float64 `json:"site_visits"`
	ShortStops float64 `json:"short_stops"`
	// Saving is what the optimal policy saves over this one, day for day.
	Saving              float64 `json:"saving"`
	SavingStandardError float64 `json:"saving_standard_error"`
	SavingPercent       float64 `json:"saving_percent"`
	// Rule is the tuned rule; nil for the optimal policy.
	Rule *Rule `json:"rule,omitempty"`
}

// ledger is one policy's days, in order.
type ledger []outcome

func (l ledger) result(name string, rule *Rule, optimal ledger) Result {
	result, days := Result{Name: name, Rule: rule}, float64(len(l))
	values := make([]float64, len(l))
	for i, day := range l {
		values[i] = day.cost - optimal[i].cost
		result.SiteVisits += float64(day.siteVisits)
		result.ShortStops += float64(day.shortStops)
	}
	result.SiteVisits, result.ShortStops = result.SiteVisits/days, result.ShortStops/days
	result.Saving, result.SavingStandardError = meanAndError(values)

	for i, day := range l {
		values[i] = day.cost
	}
	result.MeanCost, result.StandardError = meanAndError(values)
	if result.MeanCost > 0 {
		result.SavingPercent = 100 * result.Saving / result.MeanCost
	}
	slices.Sort(values)
	result.P95Cost = stat.Quantile(0.95, stat.Empirical, values, nil)
	return result
}

func meanAndError(values []float64) (mean, standardError float64) {
	if len(values) == 1 {
		return values[0], 0
	}
	mean, variance := stat.MeanVariance(values, nil)
	return mean, math.Sqrt(max(variance, 0) / float64(len(values)))
}
