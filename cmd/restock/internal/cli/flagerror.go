package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// explainFlagError rewords pflag's errors, which quote Go's parsers.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		return fmt.Errorf("--%s: %q is not valid: %w", flag.Name, invalid.GetValue(), plainFlagError(flag, invalid.Unwrap()))
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var known []string
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, "--"+flag.Name) })
		return fmt.Errorf("%w%s", err, didYouMean(unknown.GetSpecifiedName(), known))
	}
	return err
}

// plainFlagError says what a flag wants, given its parser's error.
func plainFlagError(flag *pflag.Flag, err error) error {
	switch kind := flag.Value.Type(); {
	case errors.Is(err, strconv.ErrRange):
		return errors.New("it is out of range")
	case kind == "bool":
		return errors.New("want true or false")
	case kind == "duration":
		return errors.New("want a duration such as 500ms, 30s or 12h")
	case strings.HasPrefix(kind, "float"):
		return errors.New("want a number such as 2.5")
	case strings.HasPrefix(kind, "uint"):
		return errors.New("want a whole number, 0 or more")
	case strings.HasPrefix(kind, "int"):
		return errors.New("want a whole number")
	}
	return err
}
