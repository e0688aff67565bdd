package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "restock",
		Short: "Tell drivers when to go back to the depot, and with what load to leave it",
		Long: `Restock tells a driver, after each customer, whether to go on or to go back to
the depot, and with what load to leave it, at the least expected cost.

Every flag can also be set by a variable (--server is RESTOCK_SERVER) or by a key
in the --config file (server: ...). Flags beat variables, which beat the file.`,
		Example: `  restock demo
  restock serve --routes examples
  restock next --route paper --customer 5 --z -2.75 --r 2`,
		Version:           buildVersion(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return applySettings(cmd) },
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.SetVersionTemplate("restock {{.Version}}\n")
	root.PersistentFlags().String(configFlag, "", "YAML or JSON `file` of settings, keyed by flag name")
	root.AddCommand(
		newBenchCommand(),
		newCompletionCommand(),
		newDemoCommand(),
		newDriveCommand(),
		newImportCommand(),
		newNextCommand(),
		newPlotCommand(),
		newRoutesCommand(),
		newServeCommand(),
		newSimulateCommand(),
		newSolveCommand(),
		newTokenCommand(),
		newVersionCommand(),
	)
	return root
}
