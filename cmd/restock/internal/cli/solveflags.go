package cli

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// SolveFlags are shared by the commands that solve a route file on this machine.
type SolveFlags struct{ Options solver.Options }

// Register adds the flags to cmd.
func (f *SolveFlags) Register(cmd *cobra.Command) {
	cmd.Flags().Var(Magnitude{Value: &f.Options.Step}, "step", "the grid step (default: the route's, else chosen from the demands)")
	ChoiceVar(cmd.Flags(), &f.Options.Quadrature, "quadrature",
		"how continuous laws go on the grid; density is the paper's way (default: cells)", solver.Cells, solver.Density)
	ChoiceVar(cmd.Flags(), &f.Options.Method, "method",
		"for several products; auto is exact where that is quick (default: auto)", solver.Auto, solver.Exact, solver.Lookahead)
}

// Solve reads and solves a route file, and prints its warnings.
func (f *SolveFlags) Solve(cmd *cobra.Command, path string) (*restockv1.Route, *solver.Result, error) {
	file, err := routefile.Load(path)
	if err != nil {
		return nil, nil, err
	}
	result, err := solver.Solve(cmd.Context(), file.Route, f.Options)
	if err != nil {
		return nil, nil, file.Locate(err)
	}
	for _, warning := range result.Summary.Warnings {
		Warnf(cmd, "%s", warning)
	}
	return file.Route, result, nil
}

// OneRouteFile checks that the arguments are exactly one route file.
func OneRouteFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return UsageErrorf("give one route file, not %d", len(args))
	}
	return nil
}
