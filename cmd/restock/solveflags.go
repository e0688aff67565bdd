package main

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// solveFlags are shared by the commands that solve a route file on this machine.
type solveFlags struct{ options solver.Options }

func (f *solveFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(magnitude{value: &f.options.Step}, "step", "the grid step (default: the route's, else chosen from the demands)")
	choiceVar(cmd.Flags(), &f.options.Quadrature, "quadrature",
		"how continuous laws go on the grid; density is the paper's way (default: cells)", solver.Cells, solver.Density)
}

// solve reads and solves a route file, and prints its warnings.
func (f *solveFlags) solve(cmd *cobra.Command, path string) (*restockv1.Route, *solver.Result, error) {
	file, err := routefile.Load(path)
	if err != nil {
		return nil, nil, err
	}
	result, err := solver.Solve(cmd.Context(), file.Route, f.options)
	if err != nil {
		return nil, nil, file.Locate(err)
	}
	for _, warning := range result.Summary.Warnings {
		warnf(cmd, "%s", warning)
	}
	return file.Route, result, nil
}

func oneRouteFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usageErrorf("give one route file, not %d", len(args))
	}
	return nil
}
