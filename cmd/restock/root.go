package main

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/backtest"
	"github.com/restockd/restock/cmd/restock/internal/backup"
	"github.com/restockd/restock/cmd/restock/internal/bench"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/days"
	"github.com/restockd/restock/cmd/restock/internal/demo"
	"github.com/restockd/restock/cmd/restock/internal/drive"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/cmd/restock/internal/plan"
	"github.com/restockd/restock/cmd/restock/internal/routes"
	"github.com/restockd/restock/cmd/restock/internal/serve"
	"github.com/restockd/restock/cmd/restock/internal/solve"
)

func newRootCommand() *cobra.Command {
	root := cli.NewRoot(
		backtest.NewCommand(),
		backup.NewCommand(),
		bench.NewCommand(),
		newCompletionCommand(),
		days.NewCommand(),
		demo.NewCommand(),
		drive.NewDriveCommand(),
		serve.NewHealthCommand(),
		imports.NewCommand(),
		drive.NewNextCommand(),
		plan.NewCommand(),
		solve.NewPlotCommand(),
		routes.NewCommand(),
		serve.NewServeCommand(),
		solve.NewSimulateCommand(),
		solve.NewSolveCommand(),
		serve.NewTokenCommand(),
		newVersionCommand(),
	)
	root.Version = buildVersion()
	root.SetVersionTemplate("restock {{.Version}}\n")
	return root
}
