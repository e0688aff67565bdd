package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// counted is a flag's value while the command line is parsed. It notes each text that
// it is given, since pflag lets the last replace the others without a word.
type counted struct {
	pflag.Value
	texts []string
}

func (c *counted) Set(text string) error {
	c.texts = append(c.texts, text)
	return c.Value.Set(text)
}

// watchRepeats makes a command warn of a flag that takes one value and got several. It does
// not refuse them: scripts override a default by giving a flag again.
func watchRepeats(root *cobra.Command) {
	watched := map[*pflag.Flag]*counted{}
	watch := func(flag *pflag.Flag) {
		if !takesList(flag) && watched[flag] == nil {
			watched[flag] = &counted{Value: flag.Value}
			flag.Value = watched[flag]
		}
	}
	for _, cmd := range AllCommands(root) {
		cmd.Flags().VisitAll(watch)
		cmd.PersistentFlags().VisitAll(watch)
	}
	restore := func() {
		for flag, value := range watched {
			flag.Value = value.Value
		}
	}

	help, before := root.HelpFunc(), root.PersistentPreRunE
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		restore()
		help(cmd, args)
	})
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		restore()
		cmd.Flags().Visit(func(flag *pflag.Flag) {
			if value := watched[flag]; value != nil && len(slices.Compact(slices.Clone(value.texts))) > 1 {
				Warnf(cmd, "--%s takes one value and was given %d; only the last counts", flag.Name, len(value.texts))
			}
		})
		return before(cmd, args)
	}
}

// takesList reports whether a flag keeps every value. One of our own says so by
// being a [pflag.SliceValue], or by the word "repeatable" in its help.
func takesList(flag *pflag.Flag) bool {
	_, isList := flag.Value.(pflag.SliceValue)
	return isList || strings.HasPrefix(flag.Value.Type(), "stringTo") || strings.Contains(flag.Usage, "repeatable")
}
