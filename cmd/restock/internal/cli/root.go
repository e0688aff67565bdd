// Package cli holds what the families of commands share: the root command, settings
// from variables and files, common flags, printing, and exit statuses.
package cli

import "github.com/spf13/cobra"

// NewRoot returns the restock command with the given commands under it.
func NewRoot(commands ...*cobra.Command) *cobra.Command {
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
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return ApplySettings(cmd) },
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.PersistentFlags().String(configFlag, "", "YAML or JSON `file` of settings, keyed by flag name")
	root.AddCommand(commands...)
	return root
}
