// Package solve holds the commands that work on a route file alone: solve, simulate and plot.
package solve

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/critical"
)

type solveCommand struct {
	cli.SolveFlags
	output, customer string
	asJSON           bool
}

// NewSolveCommand returns the solve command.
func NewSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve ROUTE",
		Short: "Solve a route file on this machine",
		Long: `Solve finds a route's optimal policy and prints what a day will cost. With -o it
writes the policy file, from which next and drive can answer with no server.`,
		Example: `  restock solve examples/paper.yaml -o paper.policy
  restock solve examples/paper.yaml --step 0.05 --quadrature density
  restock solve examples/paper.yaml --step 0.25 --algorithm walk --customer 5`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.Register(cmd)
	flags := cmd.Flags()
	cli.ChoiceVar(flags, &c.Options.Algorithm, "algorithm",
		"plain is the paper's recursion and walk its special-purpose algorithm (default: fast)", solver.Fast, solver.Plain, solver.Walk)
	flags.StringVarP(&c.output, "output", "o", "", "write the policy to this `file`")
	flags.StringVar(&c.customer, "customer", "", "also print the paper's four critical numbers for the customer with this `id`")
	flags.BoolVar(&c.asJSON, "json", false, "print the summary as JSON")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, path string) error {
	if sameFile(path, c.output) {
		return cli.UsageErrorf("-o %s would write over the route", c.output)
	}
	_, result, err := c.Solve(cmd, path)
	if err != nil {
		return err
	}
	var numbers *critical.Numbers
	if c.customer != "" {
		if numbers, err = criticalNumbers(result.Policy, c.customer); err != nil {
			return err
		}
	}
	if c.output != "" {
		if err := textfile.WriteFile(c.output, result.File, 0o666); err != nil {
			return err
		}
	}
	if c.asJSON {
		return printSolvedJSON(cmd.OutOrStdout(), result, numbers)
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	c.describe(table, result)
	if numbers != nil {
		describeCritical(table, result.Policy, c.customer, numbers)
	}
	return table.Flush()
}

func (c *solveCommand) describe(w io.Writer, result *solver.Result) {
	summary, file := result.Summary, result.Policy.File()
	fmt.Fprintf(w, "Route\t%s\n", cli.Printable(strings.TrimSuffix(summary.RouteId+": "+summary.Name, ": ")))
	fmt.Fprintf(w, "Customers\t%d\n", summary.CustomerCount)
	fmt.Fprintf(w, "Expected cost\t%s\n", withUnit(fmt.Sprintf("%.7g", summary.ExpectedCost), file.CostUnit))
	fmt.Fprintf(w, "First load\t%s\n", narrate.NarratorFor(result.Policy).Amount(summary.InitialLoad))
	fmt.Fprintf(w, "Step\t%s (%d to a full vehicle)\n", withUnit(fmt.Sprintf("%.6g", summary.Step), file.Unit), file.Levels)
	written := ""
	if c.output != "" {
		written = ", written to " + cli.Printable(c.output)
	}
	fmt.Fprintf(w, "Policy\t%d bytes%s\n", summary.PolicyBytes, written)
	fmt.Fprintf(w, "Solved in\t%v\n", time.Duration(summary.SolveSeconds*float64(time.Second)).Round(10*time.Microsecond))
}

func printSolvedJSON(w io.Writer, result *solver.Result, numbers *critical.Numbers) error {
	if numbers == nil {
		return cli.PrintJSON(w, result.Summary)
	}
	summary, err := cli.ProtoJSON(result.Summary)
	if err != nil {
		return err
	}
	fields := map[string]any{"critical_numbers": numbers}
	if err := json.Unmarshal(summary, &fields); err != nil {
		return err
	}
	return cli.PrintJSON(w, fields)
}

func withUnit(number, unit string) string {
	return strings.TrimSpace(number + " " + cli.Printable(unit))
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
