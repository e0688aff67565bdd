package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/suggest"
)

// The exit statuses of a command that failed, and of one that was called wrongly.
const (
	ExitFailure = 1
	ExitUsage   = 2
)

// ErrReported fails a command that has already said what went wrong.
var ErrReported = errors.New("already reported")

// usageError is a mistake in the command line that only the command can see.
type usageError struct{ error }

// Usage marks err as a mistake in the command line.
func Usage(err error) error { return usageError{err} }

// UsageErrorf is Usage for a new message.
func UsageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// Execute runs the command line and returns the exit status. Whatever fails before
// a command's RunE begins (flags, arguments, settings) is wrong usage.
func Execute(ctx context.Context, root *cobra.Command) int {
	began := false
	for _, cmd := range AllCommands(root) {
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
	watchRepeats(root)

	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case misused || !began:
		PrintError(cmd, err)
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
		return ExitUsage
	case ctx.Err() != nil:
		PrintError(cmd, errors.New("interrupted"))
	case !errors.Is(err, ErrReported):
		PrintError(cmd, err)
	}
	return ExitFailure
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
		return UsageErrorf("unknown command %q%s", args[0], didYouMean(args[0], names))
	case cmd.HasParent():
		return UsageErrorf("%s needs one of: %s", cmd.Name(), strings.Join(names, ", "))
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

// AllCommands returns root and every command under it.
func AllCommands(root *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{root}
	for _, sub := range root.Commands() {
		all = append(all, AllCommands(sub)...)
	}
	return all
}
