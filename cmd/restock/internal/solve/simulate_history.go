package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

type replayFlags struct {
	logs    imports.LogFlags
	missing string
}

// replayed describes the recorded days of a simulation.
type replayed struct {
	FirstDay string `json:"first_day"`
	LastDay  string `json:"last_day"`
	// Fitted says how many of the days the route's laws were fitted on: all, some, none or unknown.
	Fitted string `json:"fitted"`
	Note   string `json:"note"`
	// Remark is set when the days cost far more, or far less, than the laws lead one to expect.
	Remark string `json:"remark,omitempty"`
}

// round is one drive along the route, with an entry for each customer.
type round struct {
	date   string
	wanted []*restockv1.Amounts
	// partial says that some amount is not known.
	partial bool
}

func (f *replayFlags) registerReplay(flags *pflag.FlagSet) {
	f.logs.Register(flags, "replay the days in this `file` of recorded visits")
	cli.ChoiceVar(flags, &f.missing, "missing-stops", "on a day without a stop's visit, take it to ask for nothing (default) or skip the day", "zero", "skip")
}

func (f *replayFlags) replay(cmd *cobra.Command, route *restockv1.Route, solved *solver.Result, result *simulation) error {
	days, err := f.logs.Read(cmd, route)
	if err != nil {
		return err
	}
	logs := strings.Join(f.logs.Paths, ", ")
	rounds, visits := roundsOf(route, days)
	if rounds, err = f.closeGaps(cmd, logs, route, rounds); err != nil {
		return fmt.Errorf("%s: %w", logs, err)
	}
	wanted, dates := make([][]*restockv1.Amounts, len(rounds)), make([]string, len(rounds))
	for i, r := range rounds {
		wanted[i], dates[i] = r.wanted, r.date
	}
	result.History = &replayed{FirstDay: dates[0], LastDay: dates[len(dates)-1]}
	result.History.Fitted, result.History.Note = overlap(dates, visits, route.GetFittedOn())
	result.source = fmt.Sprintf("%s, %s to %s", english.Plural(len(dates), "recorded day", ""), result.History.FirstDay, result.History.LastDay)

	bar := cli.NewProgress(cmd, "Driving days", len(wanted))
	defer bar.Clear()
	if result.Comparison, err = simulate.ReplayAmounts(cmd.Context(), route, solved.Policy, wanted, simulate.Options{Progress: bar.Add}); err != nil {
		return fmt.Errorf("%s: %w", logs, err)
	}
	result.History.Remark = remarkOnCost(result.ExpectedCost, result.Policies[0], result.Days)
	return nil
}

func customerID(route *restockv1.Route, i int) string {
	return cmp.Or(route.GetCustomers()[i].GetId(), strconv.Itoa(i+1))
}

// roundsOf puts each day's visits in the route's order, and counts them. A customer's second
// visit on one date belongs to a second round.
func roundsOf(route *restockv1.Route, days []importer.Day) (rounds []round, visits int) {
	position := map[string]int{}
	for i := range route.GetCustomers() {
		position[customerID(route, i)] = i
	}
	for _, day := range days {
		first := len(rounds)
		for _, visit := range day.Visits {
			at, i := position[visit.GetCustomer()], first
			for i < len(rounds) && rounds[i].wanted[at] != nil {
				i++
			}
			if i == len(rounds) {
				rounds = append(rounds, round{date: day.Date, wanted: make([]*restockv1.Amounts, len(route.GetCustomers()))})
			}
			rounds[i].wanted[at], rounds[i].partial = visit.GetWanted(), rounds[i].partial || visit.GetUnknown() != nil
		}
		visits += len(day.Visits)
	}
	return rounds, visits
}

// closeGaps has a stop that a round lacks ask for nothing, or leaves the round out. It refuses a
// log that never visits a stop with demand: replaying it would make any policy look cheap.
func (f *replayFlags) closeGaps(cmd *cobra.Command, logs string, route *restockv1.Route, rounds []round) ([]round, error) {
	for at, customer := range route.GetCustomers() {
		visited := slices.ContainsFunc(rounds, func(r round) bool { return r.wanted[at] != nil })
		if !visited && roads.Needs(customer) != 0 {
			return nil, fmt.Errorf("there is no visit of %q; a replay needs every stop of the route, and \"restock backtest\" does not", customerID(route, at))
		}
		for i, r := range rounds {
			if r.wanted[at] == nil {
				r.wanted[at], rounds[i].partial = &restockv1.Amounts{}, r.partial || visited
			}
		}
	}
	whole := slices.DeleteFunc(slices.Clone(rounds), func(r round) bool { return r.partial })
	switch gappy := len(rounds) - len(whole); {
	case gappy == 0:
	case f.missing != "skip":
		cli.Warnf(cmd, "%s: on %d of %s a stop has no record, and is replayed as asking for nothing; to leave such days out, give --missing-stops skip",
			logs, gappy, english.Plural(len(rounds), "day", ""))
	case len(whole) == 0:
		return nil, errors.New("every day lacks a stop; to take a missing stop as asking for nothing, give --missing-stops zero")
	default:
		cli.Warnf(cmd, "%s: left out %s on which a stop has no record", logs, english.Plural(gappy, "day", ""))
		return whole, nil
	}
	return rounds, nil
}
