package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The names of the policies compared.
const (
	Optimal = "optimal"
	// Lookahead stands instead of Optimal where the policy was found by that method.
	Lookahead  = "lookahead"
	UntilShort = "until_short"
	Buffer     = "buffer"
)

// Comparison is the outcome of a run.
type Comparison struct {
	Days int `json:"days"`
	// Policies are Optimal or Lookahead, UntilShort and Buffer, in that order.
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
	// Saving is what the solved policy saves over this one, day for day.
	Saving              float64 `json:"saving"`
	SavingStandardError float64 `json:"saving_standard_error"`
	SavingPercent       float64 `json:"saving_percent"`
	// Rule is the tuned rule; nil for the solved policy.
	Rule *Rule `json:"rule,omitempty"`
	// Shares is that rule by product, on a route with compartments.
	Shares *Shares `json:"shares,omitempty"`
}

// ledger is one policy's days, in order.
type ledger []outcome

func (l ledger) result(name string, solved ledger) Result {
	result, days := Result{Name: name}, float64(len(l))
	values := make([]float64, len(l))
	for i, day := range l {
		values[i] = day.cost - solved[i].cost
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
