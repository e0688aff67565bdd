package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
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
	path, err := configPath(cmd)
	if err != nil {
		return err
	}
	file, err := readConfig(path, settingNames(cmd.Root()))
	if err != nil {
		return err
	}

	flags, sources := SettableFlags(cmd.Flags()), map[string]source{}
	for _, flag := range flags {
		switch _, inEnvironment := os.LookupEnv(VariableName(flag.Name)); {
		case flag.Changed:
			sources[flag.Name] = fromCommandLine
		case inEnvironment: // even if empty, as a flag may be
			sources[flag.Name] = fromVariable
		case file.values[flag.Name] != nil:
			sources[flag.Name] = fromFile
		}
	}
	var problems []error
	for _, flag := range flags {
		if !outranked(flag, sources) {
			problems = append(problems, apply(flag, sources[flag.Name], file))
		}
	}
	return errors.Join(problems...)
}

func configPath(cmd *cobra.Command) (string, error) {
	name := VariableName(configFlag)
	path, given := os.LookupEnv(name)
	if flag := cmd.Flags().Lookup(configFlag); flag != nil && flag.Changed {
		name, path, given = "--"+configFlag, flag.Value.String(), true
	}
	if given && isBlank(path) && cmd.Annotations[securityAnnotation] != "" {
		return "", fmt.Errorf("%s: %w", name, errEmptySetting)
	}
	return path, nil
}

// apply sets a flag from its source, which its error names.
func apply(flag *pflag.Flag, from source, file *configFile) error {
	switch from {
	case fromCommandLine:
		if err := checkSecurity(flag); err != nil {
			return fmt.Errorf("--%s: %w", flag.Name, err)
		}
	case fromVariable:
		if err := setFlag(flag, os.Getenv(VariableName(flag.Name))); err != nil {
			return fmt.Errorf("%s: %w", VariableName(flag.Name), err)
		}
	case fromFile:
		if err := setFlag(flag, file.values[flag.Name]); err != nil {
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
	return checkSecurity(flag)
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
