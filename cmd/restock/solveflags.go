package main

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// solveFlags are shared by the commands that solve a route file on this machine.
type solveFlags struct{ options solver.Options }

func (f *solveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.options.Step, "step", 0, "the grid step (default: the route's, else chosen from the demands)")
	flags.StringVar((*string)(&f.options.Quadrature), "quadrature", string(solver.Cells),
		"how continuous laws go on the grid: cells, or density as in the paper")
	offerValues(cmd, "quadrature", string(solver.Cells), string(solver.Density))
}

// solve reads and solves a route file, and prints its warnings.
func (f *solveFlags) solve(cmd *cobra.Command, path string) (*restockv1.Route, *solver.Result, error) {
	if cmd.Flags().Changed("step") && f.options.Step == 0 {
		return nil, nil, usageErrorf("--step: must be above 0")
	}
	file, err := routefile.Load(path)
	if err != nil {
		return nil, nil, err
	}
	result, err := solver.Solve(cmd.Context(), file.Route, f.options)
	if fault.InvalidRequest.Is(err) {
		return nil, nil, usageErrorf("--%v", err)
	}
	if err != nil {
		return nil, nil, file.Locate(err)
	}
	for _, warning := range result.Summary.Warnings {
		warnf(cmd, "%s", warning)
	}
	return file.Route, result, nil
}

// offerValues lets the shell complete a flag that has just been defined.
func offerValues(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

func oneRouteFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usageErrorf("give one route file, not %d", len(args))
	}
	return nil
}
