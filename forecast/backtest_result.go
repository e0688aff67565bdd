package forecast

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The rules that a backtest compares, in the order of its result.
const (
	// UntilShort goes to a site only when the vehicle is short.
	UntilShort = "until_short"
	// Buffer goes when goods or space fall below the buffers that did best on earlier days.
	Buffer = "buffer"
	// Restock follows the day's plans.
	Restock = "restock"
	// Hindsight knows every amount in the morning, so no driver can do better.
	Hindsight = "hindsight"
	// Reordered follows the day's plans, with the stops in the order chosen that morning.
	Reordered = "reordered"
)

// BacktestResult is the outcome of a backtest.
type BacktestResult struct {
	// From and To are the first and last dates that were driven.
	From string `json:"from"`
	To   string `json:"to"`
	Days int    `json:"days"`
	// EarlierDays were only learnt from.
	EarlierDays int          `json:"earlier_days"`
	Rules       []RuleResult `json:"rules"`
	// ShareOfHindsight is restock's saving over hindsight's, and 0 if that saves nothing.
	ShareOfHindsight float64 `json:"share_of_hindsight"`
	// TooFewDays says that restock's saving could well be chance.
	TooFewDays bool       `json:"too_few_days"`
	Daily      []DayCosts `json:"daily"`
	Warnings   []string   `json:"warnings,omitempty"`
}

// RuleResult is how one rule did. Counts and costs are for a day.
type RuleResult struct {
	Name          string  `json:"name"`
	MeanCost      float64 `json:"mean_cost"`
	StandardError float64 `json:"standard_error"`
	// SavingPercent is what the rule saves over going on until short, on the same days.
	SavingPercent      float64 `json:"saving_percent"`
	SavingPercentError float64 `json:"saving_percent_error"`
	// SiteVisits counts detours and round trips, not the start or the way home.
	SiteVisits float64 `json:"site_visits"`
	ShortStops float64 `json:"short_stops"`
}

// DayCosts is what one day cost under each rule.
type DayCosts struct {
	Date       string  `json:"date"`
	Stops      int     `json:"stops"`
	UntilShort float64 `json:"until_short"`
	Buffer     float64 `json:"buffer"`
	Restock    float64 `json:"restock"`
	Hindsight  float64 `json:"hindsight"`
	Reordered  float64 `json:"reordered,omitempty"`
}

func (b *backtest) result() (*BacktestResult, error) {
	measured := b.days[b.first:]
	r := &BacktestResult{
		From: measured[0].date, To: measured[len(measured)-1].date, Days: len(measured), EarlierDays: b.first, Warnings: b.warnings,
	}
	names := []string{UntilShort, Buffer, Restock, Hindsight, Reordered}
	if b.Reorder == nil {
		names = names[:len(names)-1]
	}
	outcomes := make([][]outcome, len(names))
	// Going on until short does not learn from earlier days, since a report of the same days cannot.
	loads, err := newStandings(b.route, b.roads, b.book.rules[:b.book.untilShort], experience)
	if err != nil {
		return nil, err
	}
	buffers, err := newStandings(b.route, b.roads, b.book.rules, experience-b.first)
	if err != nil {
		return nil, err
	}
	for _, day := range b.days[:b.first] {
		buffers.add(day.byRule, 1)
	}
	for _, day := range measured {
		all := []outcome{loads.next(day.byRule), buffers.next(day.byRule), day.restock, day.hindsight, day.reordered}
		// Hindsight is solved on a grid, so by a hair another rule can beat it.
		for _, o := range all[:3] {
			if o.cost < all[3].cost {
				all[3] = o
			}
		}
		for rule := range outcomes {
			outcomes[rule] = append(outcomes[rule], all[rule])
		}
		r.Daily = append(r.Daily, DayCosts{day.date, len(day.visits), all[0].cost, all[1].cost, all[2].cost, all[3].cost, all[4].cost})
	}
	if i := slices.IndexFunc(measured, func(day testedDay) bool { return len(day.warnings) > 0 }); i >= 0 {
		r.Warnings = append(r.Warnings, "on "+measured[i].date+", for example: "+measured[i].warnings[0])
	}
	for rule, name := range names {
		r.Rules = append(r.Rules, ruleResult(name, outcomes[rule], outcomes[0]))
	}
	r.TooFewDays = tooFew(r.Days, r.Rules[2].SavingPercent, r.Rules[2].SavingPercentError)
	if best := r.Rules[3].SavingPercent; best > 1e-9 {
		r.ShareOfHindsight = r.Rules[2].SavingPercent / best
	}
	return r, nil
}

func ruleResult(name string, days, untilShort []outcome) RuleResult {
	r := RuleResult{Name: name}
	costs, usual := make([]float64, len(days)), make([]float64, len(days))
	for i, day := range days {
		costs[i], usual[i] = day.cost, untilShort[i].cost
		r.SiteVisits, r.ShortStops = r.SiteVisits+day.siteVisits, r.ShortStops+day.shortStops
	}
	r.SiteVisits, r.ShortStops = r.SiteVisits/float64(len(days)), r.ShortStops/float64(len(days))
	r.MeanCost, r.StandardError = stat.Mean(costs, nil), standardErrorOf(costs)
	share, standardError := saving(costs, usual)
	r.SavingPercent, r.SavingPercentError = 100*share, 100*standardError
	return r
}
