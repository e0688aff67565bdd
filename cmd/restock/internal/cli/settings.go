package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
)

const (
	configFlag = "config"
	envPrefix  = "RESTOCK"

	// exclusiveAnnotation is where cobra's MarkFlagsMutuallyExclusive keeps its groups.
	exclusiveAnnotation = "cobra_annotation_mutually_exclusive"
)

// source is where a flag's value comes from. A later one beats an earlier one.
type source int

const (
	fromDefault source = iota
	fromFile
	fromVariable
	fromCommandLine
)

// ApplySettings fills the flags that the command line left out from variables and
// the config file. Commands read only their flags, so none can miss a source.
func ApplySettings(cmd *cobra.Command) error {
	settings := viper.New()
	settings.SetEnvPrefix(envPrefix)
	settings.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	settings.AutomaticEnv()

	flags := cmd.Flags()
	onCommandLine, _ := flags.GetString(configFlag)
	file, err := readConfig(cmp.Or(onCommandLine, settings.GetString(configFlag)), settingNames(cmd.Root()))
	if err != nil {
		return err
	}
	if err := settings.MergeConfigMap(file.values); err != nil {
		return err
	}

	sources := map[string]source{}
	for _, flag := range SettableFlags(flags) {
		switch {
		case flag.Changed:
			sources[flag.Name] = fromCommandLine
		case os.Getenv(VariableName(flag.Name)) != "":
			sources[flag.Name] = fromVariable
		case settings.InConfig(flag.Name):
			sources[flag.Name] = fromFile
		}
	}
	for _, flag := range SettableFlags(flags) {
		from := sources[flag.Name]
		if from == fromDefault || from == fromCommandLine || outranked(flag, sources) {
			continue
		}
		if err := setFlag(flag, settings.Get(flag.Name)); err != nil {
			if from == fromVariable {
				return fmt.Errorf("%s: %w", VariableName(flag.Name), err)
			}
			return file.errorf(file.lines[flag.Name], "%s: %w", flag.Name, err)
		}
	}
	return nil
}

// outranked reports whether a flag that excludes this one has a stronger source,
// as --policy on the command line has over RESTOCK_ROUTE.
func outranked(flag *pflag.Flag, sources map[string]source) bool {
	rivals := strings.Fields(strings.Join(flag.Annotations[exclusiveAnnotation], " "))
	return slices.ContainsFunc(rivals, func(rival string) bool { return sources[rival] > sources[flag.Name] })
}

func setFlag(flag *pflag.Flag, value any) error {
	var err error
	if list, isList := value.([]string); !isList {
		err = flag.Value.Set(fmt.Sprint(value))
	} else if slice, ok := flag.Value.(pflag.SliceValue); ok {
		err = slice.Replace(list)
	} else {
		return errors.New("takes one value, not a list")
	}
	if err != nil {
		return fmt.Errorf("%q is not valid: %w", value, plainFlagError(flag, err))
	}
	flag.Changed = true
	return nil
}

// SettableFlags returns the flags that a variable or the settings file may set.
func SettableFlags(flags *pflag.FlagSet) (settable []*pflag.Flag) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Name != configFlag && flag.Annotations[cobra.FlagSetByCobraAnnotation] == nil {
			settable = append(settable, flag)
		}
	})
	return settable
}

// settingNames lists the flags of every command, so that one file can serve them all.
func settingNames(root *cobra.Command) (names []string) {
	for _, cmd := range AllCommands(root) {
		for _, flag := range SettableFlags(cmd.LocalFlags()) {
			names = append(names, flag.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// VariableName returns the environment variable that sets a flag.
func VariableName(flag string) string {
	return envPrefix + "_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}
