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
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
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
	sampler := newSampler(s.route)
	return s.compare(ctx, func(i int) []Visit { return sampler.Day(seed, uint64(i)) })
}

// Replay compares them over given days, each with a visit for every customer.
func Replay(ctx context.Context, route *restockv1.Route, solved *policy.Policy, days [][]Visit, options Options) (*Comparison, error) {
	s, err := newSimulation(route, solved, len(days), options)
	if err != nil {
		return nil, err
	}
	for i, day := range days {
		if len(day) != len(s.route.Stops) {
			return nil, fmt.Errorf("day %d has %d visits for %d customers", i+1, len(day), len(s.route.Stops))
		}
		for j, visit := range day {
			if sum := visit.Delivery + visit.Pickup; !(visit.Delivery >= 0 && visit.Pickup >= 0) || math.IsInf(sum, 0) {
				return nil, fmt.Errorf("day %d, customer %q: amounts must be finite and not negative, not %v", i+1, s.route.Stops[j].ID, visit)
			}
		}
	}
	return s.compare(ctx, func(i int) []Visit { return days[i] })
}

type simulation struct {
	Options
	route  *model.Route
	policy *policy.Policy
	days   int
}

func newSimulation(route *restockv1.Route, solved *policy.Policy, days int, options Options) (*simulation, error) {
	checked, err := model.Read(route)
	switch {
	case err != nil:
		return nil, err
	case days < 1 || days > MaxDays:
		return nil, fmt.Errorf("the number of days must be from 1 to %d, not %d", MaxDays, days)
	case len(solved.File().Stops) != len(checked.Stops) || solved.File().Capacity != checked.Capacity:
		return nil, errors.New("the policy was solved for another route")
	}
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	return &simulation{Options: options, route: checked, policy: solved, days: days}, nil
}

func (s *simulation) compare(ctx context.Context, day func(int) []Visit) (*Comparison, error) {
	untilShort, buffer, err := s.tune(ctx, day)
	if err != nil {
		return nil, err
	}
	optimal, untilShortDays, bufferDays := make(ledger, s.days), make(ledger, s.days), make(ledger, s.days)
	size := max(visitsPerTask/len(s.route.Stops), 1)
	err = s.each(ctx, (s.days+size-1)/size, func(task int) error {
		first, end := task*size, min((task+1)*size, s.days)
		for i := first; i < end; i++ {
			visits := day(i)
			outcome, err := followPolicy(s.route, s.policy, visits)
			if err != nil {
				return fmt.Errorf("day %d, %w", i+1, err)
			}
			optimal[i], untilShortDays[i], bufferDays[i] = outcome, untilShort.follow(s.route, visits), buffer.follow(s.route, visits)
		}
		if s.Progress != nil {
			s.Progress(end - first)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &Comparison{Days: s.days, Policies: []Result{
		optimal.result(Optimal, nil, optimal),
		untilShortDays.result(UntilShort, &untilShort, optimal),
		bufferDays.result(Buffer, &buffer, optimal),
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
