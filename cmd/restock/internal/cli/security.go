package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const securityAnnotation = "restock_security"

var errEmptySetting = errors.New("cannot be empty, since that would turn a protection off; give a value, or leave the setting out")

// MarkSecurity names flags that are refused when they are present but empty, as
// happens when a template's variable is unset.
func MarkSecurity(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		cobra.CheckErr(flags.SetAnnotation(name, securityAnnotation, []string{"true"}))
	}
}

// RequireNamedConfig makes a command refuse an empty --config, since the file that
// was meant may hold its security settings.
func RequireNamedConfig(cmd *cobra.Command) {
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	cmd.Annotations[securityAnnotation] = "true"
}

// checkSecurity is for a flag that some source has set.
func checkSecurity(flag *pflag.Flag) error {
	if flag.Annotations[securityAnnotation] == nil {
		return nil
	}
	values := []string{flag.Value.String()}
	if list, isList := flag.Value.(pflag.SliceValue); isList {
		values = list.GetSlice()
	}
	if len(values) == 0 || slices.ContainsFunc(values, isBlank) {
		return errEmptySetting
	}
	return nil
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
