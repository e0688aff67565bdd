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
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/critical"
)

type solveCommand struct {
	cli.SolveFlags
	output, customer string
	format           string
	asJSON           bool
}

// NewSolveCommand returns the solve command.
func NewSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve ROUTE",
		Short: "Solve a route file on this machine",
		Long: `Solve finds a route's policy and prints what a day will cost. With -o it writes the
policy file, from which next and drive can answer with no server.

The policy is optimal, unless the route has too many products for an exact solve.
It is then found by a look-ahead, which comes close. The output says which it was.`,
		Example: `  restock solve examples/paper.yaml -o paper.policy
  restock solve examples/paper.yaml --step 0.05 --quadrature density
  restock solve examples/paper.yaml --step 0.25 --algorithm walk --customer 5
  restock solve examples/products/fuel-tanker.yaml --method lookahead`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.Register(cmd)
	flags := cmd.Flags()
	cli.ChoiceVar(flags, &c.Options.Algorithm, "algorithm",
		"plain is the paper's recursion and walk its special-purpose algorithm (default: fast)", solver.Fast, solver.Plain, solver.Walk)
	flags.StringVarP(&c.output, "output", "o", "", "write the policy to this `file`")
	cli.ChoiceVar(flags, &c.format, "format", "the policy file's format; 1 is for apps that read no other (default: 2)", "1", "2")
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
	if c.format == "1" {
		if result.File, err = result.Policy.EncodeFor(1); err != nil {
			return fmt.Errorf("--format 1: %w", err)
		}
		result.Summary.PolicyBytes = uint32(len(result.File))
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
	summary, file := result.Summary, result.Policy.Outline()
	fmt.Fprintf(w, "Route\t%s\n", cli.Printable(strings.TrimSuffix(summary.RouteId+": "+summary.Name, ": ")))
	fmt.Fprintf(w, "Customers\t%d\n", summary.CustomerCount)
	fmt.Fprintf(w, "Method\t%s\n", methodTitles[solver.Method(summary.Method)])
	fmt.Fprintf(w, "Expected cost\t%s\n", expectedCost(summary, file.CostUnit))
	fmt.Fprintf(w, "First load\t%s\n", narrate.NarratorFor(result.Policy).Amounts(summary.InitialLoad, summary.InitialLoads))
	fmt.Fprintf(w, "Step\t%s\n", describeSteps(file))
	written := ""
	if c.output != "" {
		written = ", written to " + cli.Printable(c.output)
	}
	fmt.Fprintf(w, "Policy\t%d bytes%s\n", summary.PolicyBytes, written)
	fmt.Fprintf(w, "Solved in\t%v\n", time.Duration(summary.SolveSeconds*float64(time.Second)).Round(10*time.Microsecond))
}

var methodTitles = map[solver.Method]string{
	solver.Exact:     "exact",
	solver.Lookahead: "lookahead (an approximation)",
}

func expectedCost(summary *restockv1.Summary, unit string) string {
	if solver.Method(summary.Method) == solver.Lookahead {
		digits := max(4, len(fmt.Sprintf("%.0f", summary.ExpectedCost)))
		return withUnit(fmt.Sprintf("%.*g", digits, summary.ExpectedCost), unit) + " (estimated)"
	}
	return withUnit(fmt.Sprintf("%.7g", summary.ExpectedCost), unit)
}

func describeSteps(file *restockv1.PolicyFile) string {
	step := func(capacity float64, levels uint32) string {
		return withUnit(fmt.Sprintf("%.6g", capacity/float64(levels)), file.Unit)
	}
	if file.Levels > 0 {
		return fmt.Sprintf("%s (%d to a full vehicle)", step(file.Capacity, file.Levels), file.Levels)
	}
	var steps []string
	for h, c := range file.Compartments {
		if grid := file.Products.Grids[h]; len(c.Products) > 0 || grid.Collects {
			steps = append(steps, step(c.Capacity, grid.Levels)+" in "+cli.Printable(c.Id))
		}
	}
	return strings.Join(steps, ", ")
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
