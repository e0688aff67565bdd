// Package simulate shows what a policy is worth. It drives the real
// [policy.Policy.Decide] through many days, beside two rules that drivers use.
//
// Every driver meets the same days. Each rule is given the load and buffers that
// do best on those very days, or on the first of them if there are many, so any
// bias is in the rules' favour.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// MaxDays is the most days in one run, which keeps every day's cost for the percentile.
const MaxDays = 10_000_000

// visitsPerTask is how much driving a core takes on at a time.
const visitsPerTask = 4096

// Options adjust a run. None of them changes its result.
type Options struct {
	// Workers is how many cores to use; 0 means all.
	Workers int
	// Progress, if set, is told how many more days are done. It is called concurrently.
	Progress func(days int)
}

// Run compares a route's policy with the rules over sampled days.
func Run(ctx context.Context, route *restockv1.Route, solved *policy.Policy, days int, seed uint64, options Options) (*Comparison, error) {
	s, err := newSimulation(route, solved, days, options)
	if err != nil {
		return nil, err
	}
	sampler := newSampler(s.round)
	return s.compare(ctx, func(i int) day { return sampler.day(seed, uint64(i)) })
}

// Replay compares them over given days, each with a visit for every customer.
func Replay(ctx context.Context, route *restockv1.Route, solved *policy.Policy, days [][]Visit, options Options) (*Comparison, error) {
	return replay(ctx, route, solved, len(days), options, func(i int) []*restockv1.Amounts {
		wanted := make([]*restockv1.Amounts, len(days[i]))
		for j, visit := range days[i] {
			wanted[j] = &restockv1.Amounts{Delivery: visit.Delivery, Pickup: visit.Pickup}
		}
		return wanted
	})
}

// ReplayAmounts is [Replay] for any route, with compartments or without. A nil visit asks for nothing.
func ReplayAmounts(ctx context.Context, route *restockv1.Route, solved *policy.Policy, days [][]*restockv1.Amounts, options Options) (*Comparison, error) {
	return replay(ctx, route, solved, len(days), options, func(i int) []*restockv1.Amounts { return days[i] })
}

func replay(ctx context.Context, route *restockv1.Route, solved *policy.Policy, count int, options Options, wanted func(int) []*restockv1.Amounts) (*Comparison, error) {
	s, err := newSimulation(route, solved, count, options)
	if err != nil {
		return nil, err
	}
	days := make([]day, count)
	for i := range days {
		if days[i], err = s.readDay(wanted(i)); err != nil {
			return nil, fmt.Errorf("day %d, %w", i+1, err)
		}
	}
	return s.compare(ctx, func(i int) day { return days[i] })
}

// Outcome is how one day went.
type Outcome struct {
	Cost float64
	// SiteVisits counts those of detours and round trips, not the start or the way home.
	SiteVisits, ShortStops int
}

// Outcomes drives only the policy, on one core, through the days that [Run] would sample.
func Outcomes(ctx context.Context, route *restockv1.Route, solved *policy.Policy, days int, seed uint64) ([]Outcome, error) {
	s, err := newSimulation(route, solved, days, Options{})
	if err != nil {
		return nil, err
	}
	sampler, v, outcomes := newSampler(s.round), newVehicle(s.round), make([]Outcome, days)
	for i := range outcomes {
		o, err := v.followPolicy(solved, sampler.day(seed, uint64(i)))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, fmt.Errorf("day %d, %w", i+1, err)
		}
		outcomes[i] = Outcome{o.cost, int(o.siteVisits), int(o.shortStops)}
	}
	return outcomes, nil
}

type simulation struct {
	Options
	*round
	policy  *policy.Policy
	outline *restockv1.PolicyFile
	days    int
}

func newSimulation(route *restockv1.Route, solved *policy.Policy, days int, options Options) (*simulation, error) {
	r, err := newRound(route)
	if err != nil {
		return nil, err
	}
	outline := solved.Outline()
	switch {
	case days < 1 || days > MaxDays:
		return nil, fmt.Errorf("the number of days must be from 1 to %d, not %d", MaxDays, days)
	case len(outline.Stops) != len(r.Stops) || outline.Capacity != r.Capacity || len(outline.Compartments) != len(r.Compartments):
		return nil, errors.New("the policy was solved for another route")
	}
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	return &simulation{Options: options, round: r, policy: solved, outline: outline, days: days}, nil
}

func (s *simulation) compare(ctx context.Context, dayAt func(int) day) (*Comparison, error) {
	sharer := newSharer(s.round)
	untilShort, buffer, err := s.tune(ctx, sharer, dayAt)
	if err != nil {
		return nil, err
	}
	solvedDays, untilShortDays, bufferDays := make(ledger, s.days), make(ledger, s.days), make(ledger, s.days)
	size := max(visitsPerTask/len(s.Stops), 1)
	err = s.each(ctx, (s.days+size-1)/size, func(task int) error {
		v, rules := newVehicle(s.round), [...]*sharedRule{sharer.share(untilShort), sharer.share(buffer)}
		first, end := task*size, min((task+1)*size, s.days)
		for i := first; i < end; i++ {
			d := dayAt(i)
			outcome, err := v.followPolicy(s.policy, d)
			if err != nil {
				return fmt.Errorf("day %d, %w", i+1, err)
			}
			solvedDays[i], untilShortDays[i], bufferDays[i] = outcome, v.followRule(rules[0], d), v.followRule(rules[1], d)
		}
		if s.Progress != nil {
			s.Progress(end - first)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	name := Optimal
	if s.outline.Products.GetMethod() == Lookahead {
		name = Lookahead
	}
	against := func(name string, rule Rule, days ledger) Result {
		result := days.result(name, solvedDays)
		result.Rule, result.Shares = &rule, sharer.describe(rule)
		return result
	}
	return &Comparison{Days: s.days, Policies: []Result{
		solvedDays.result(name, solvedDays), against(UntilShort, untilShort, untilShortDays), against(Buffer, buffer, bufferDays),
	}}, nil
}

// each runs tasks on the workers. A task writes only its own results, so their order does not matter.
func (s *simulation) each(ctx context.Context, tasks int, run func(task int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(s.Workers)
	for task := 0; task < tasks && running.Err() == nil; task++ {
		group.Go(func() error { return run(task) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
