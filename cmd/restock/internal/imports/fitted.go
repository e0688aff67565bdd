package imports

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// describeFits prints a table for each route.
func describeFits(out io.Writer, result *importer.Result) error {
	buffered := bufio.NewWriter(out)
	w := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0)
	visits := result.Visits
	for _, route := range result.Routes {
		fmt.Fprintf(w, "\n%s\tVisits\tDelivery (mean ± sd)\tPickup (mean ± sd)\tCorrelation\n", cli.Printable(route.GetId()))
		for i, c := range route.GetCustomers() {
			fmt.Fprintf(w, "%s\t%d\t%s\t%s\t%v\n", cli.Printable(c.GetId()), visits[i],
				describe(c.GetDelivery(), c.GetDeliveries()), describe(c.GetPickup(), c.GetPickups()), c.GetCorrelation())
		}
		visits = visits[len(route.GetCustomers()):]
	}
	fmt.Fprintln(w)
	return errors.Join(w.Flush(), buffered.Flush())
}

func describe(law *restockv1.Law, byProduct map[string]*restockv1.Law) string {
	if len(byProduct) == 0 {
		return laws.Describe(law)
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(byProduct)) {
		parts = append(parts, cli.Printable(name)+": "+laws.Describe(byProduct[name]))
	}
	return strings.Join(parts, "; ")
}

// adviseLoading says how to give the server the history that the routes learn from.
func adviseLoading(cmd *cobra.Command, routes []*restockv1.Route, logs string) {
	id := "ID"
	if len(routes) == 1 {
		id = shellWord(routes[0].GetId())
	}
	cmd.PrintErrln("Each day's plan will learn from the days before it (learn: true). Once a route is put, load its history:")
	cmd.PrintErrln(cli.Printable("  restock days import " + logs + " --route " + id))
}

// logArguments repeats the logs and the flags that say how to read them.
func logArguments(cmd *cobra.Command, logs *LogFlags, tables []*restockv1.TablePreview) string {
	var words []string
	for _, path := range logs.Paths {
		words = append(words, shellWord(path))
	}
	theirs := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(LogFlags).Register(theirs, "")
	theirs.VisitAll(func(flag *pflag.Flag) {
		if own := cmd.Flags().Lookup(flag.Name); own.Changed && flag.Name != "column" {
			words = append(words, "--"+flag.Name, shellWord(own.Value.String()))
		}
	})
	for _, table := range tables {
		for _, pair := range logs.flags.columns {
			if word := shellWord(pair); table.GetHolds() == "history" && concerns(pair, table) && !slices.Contains(words, word) {
				words = append(words, "--column", word)
			}
		}
	}
	return strings.Join(words, " ")
}

// concerns reports whether a --column is about a table: it names a column that was read there, or
// leaves one of its kind unread.
func concerns(pair string, table *restockv1.TablePreview) bool {
	name, header, _ := strings.Cut(pair, "=")
	return slices.Contains(table.GetChoices(), name) && (header == "" || slices.ContainsFunc(table.GetColumns(), func(c *restockv1.PreviewColumn) bool {
		return c.GetName() == name && strings.HasPrefix(strings.ToLower(c.GetHeader()), strings.ToLower(header))
	}))
}

var plainWord = regexp.MustCompile(`^[\w./=:,+-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
