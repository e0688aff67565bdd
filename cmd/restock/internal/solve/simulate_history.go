package solve

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

type replayFlags struct {
	tables  imports.TableFlags
	history imports.HistoryFlags
	missing history.Missing
}

// replayed describes the recorded days of a simulation.
type replayed struct {
	FirstDay string `json:"first_day"`
	LastDay  string `json:"last_day"`
	// Fitted says how many of the days the route's laws were fitted on.
	Fitted history.Overlap `json:"fitted"`
	Note   string          `json:"note"`
}

func (f *replayFlags) registerReplay(flags *pflag.FlagSet) {
	f.history.Register(flags, "replay the days in this `file` of recorded visits")
	f.tables.Register(flags)
	f.tables.RegisterColumns(flags)
	cli.ChoiceVar(flags, &f.missing, "missing-stops", "on a day without a stop's visit, take it to ask for nothing (default) or skip the day",
		history.MissingZero, history.MissingSkip)
}

func (f *replayFlags) replay(cmd *cobra.Command, route *restockv1.Route, solved *solver.Result, result *simulation) error {
	renames, err := table.ParseRenames(f.tables.Columns, history.Schema)
	if err != nil {
		return cli.Usage(err)
	}
	days, err := imports.WithReport(cmd, func(out *report.Report) (*history.Days, error) {
		days, err := history.ReadDays(f.history.Path, route, f.missing, f.history.Options(f.tables, renames), out)
		if err != nil {
			return nil, err
		}
		return days, renames.Unused()
	})
	if err != nil {
		return err
	}
	visits := make([][]simulate.Visit, len(days.Visits))
	for i, day := range days.Visits {
		for _, visit := range day {
			visits[i] = append(visits[i], simulate.Visit{Delivery: visit[0], Pickup: visit[1]})
		}
	}
	result.History = &replayed{FirstDay: days.Dates[0].String(), LastDay: days.Dates[len(days.Dates)-1].String()}
	result.History.Fitted, result.History.Note = days.Compare(route.GetFittedOn())
	result.source = fmt.Sprintf("%s, %s to %s", report.Count(len(visits), "recorded day"), result.History.FirstDay, result.History.LastDay)

	bar := cli.NewProgress(cmd, "Driving days", len(visits))
	defer bar.Clear()
	if result.Comparison, err = simulate.Replay(cmd.Context(), route, solved.Policy, visits, simulate.Options{Progress: bar.Add}); err != nil {
		return fmt.Errorf("%s: %w", f.history.Path, err)
	}
	return nil
}
