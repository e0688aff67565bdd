package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/suggest"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// errReported fails a command that has already said what went wrong.
var errReported = errors.New("already reported")

// usageError is a mistake in the command line that only the command can see.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// execute runs the command line and returns the exit status. Whatever fails before
// a command's RunE begins (flags, arguments, settings) is wrong usage.
func execute(ctx context.Context, root *cobra.Command) int {
	began := false
	for _, cmd := range allCommands(root) {
		run := cmd.RunE
		if run == nil {
			cmd.Args, run = cobra.ArbitraryArgs, requireSubcommand
		}
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			began = true
			return run(cmd, args)
		}
	}
	refuseUnknownHelpTopics(root)

	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case misused || !began:
		printError(cmd, err)
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil:
		printError(cmd, errors.New("interrupted"))
	case !errors.Is(err, errReported):
		printError(cmd, err)
	}
	return exitFailure
}

// requireSubcommand stands in for a command that only groups others, where cobra
// would print help and succeed whatever was typed.
func requireSubcommand(cmd *cobra.Command, args []string) error {
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	switch {
	case len(args) > 0:
		return usageErrorf("unknown command %q%s", args[0], didYouMean(args[0], names))
	case cmd.HasParent():
		return usageErrorf("%s needs one of: %s", cmd.Name(), strings.Join(names, ", "))
	}
	return cmd.Help()
}

func refuseUnknownHelpTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, args []string) error {
		if topic, rest, _ := root.Find(args); len(rest) > 0 && topic.HasSubCommands() {
			return requireSubcommand(topic, rest)
		}
		return nil
	}
}

func didYouMean(word string, known []string) string {
	if nearest, ok := suggest.Nearest(word, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

func allCommands(root *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{root}
	for _, sub := range root.Commands() {
		all = append(all, allCommands(sub)...)
	}
	return all
}
