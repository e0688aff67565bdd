package drive

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

type nextCommand struct {
	source       cli.PolicyFlags
	customer     string
	z, r         float64
	goods, space string
	asJSON       bool
}

// NewNextCommand returns the next command.
func NewNextCommand() *cobra.Command {
	var next nextCommand
	cmd := &cobra.Command{
		Use:   "next (--route ID | --policy FILE) --customer C [--z Z --r R]",
		Short: "Say what a driver should do after one visit",
		Long: `Say what a driver should do after serving what was possible at a customer.
The customer "depot", with no --z or --r, asks for the day's first load.`,
		Example: `  restock next --route paper --customer depot
  restock next --route paper --customer 5 --z -2.75 --r 2
  restock next --policy paper.policy --customer 5 --z 1.5 --r 0.4 --json
  restock next --route tanker --customer 3 --goods diesel=-2,petrol=9 --space diesel=24,petrol=7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return next.run(cmd) },
	}
	next.source.Register(cmd)
	next.source.RegisterTimeout(cmd)
	flags := cmd.Flags()
	flags.StringVar(&next.customer, "customer", "", "`id` or unique name of the customer just visited, or depot")
	flags.Float64Var(&next.z, "z", 0, "goods left on board; below zero, the amount still owed")
	flags.Float64Var(&next.r, "r", 0, "free space; below zero, the amount that did not fit")
	flags.StringVar(&next.goods, "goods", "", "with compartments: z for each product, as `diesel=2,petrol=-1`")
	flags.StringVar(&next.space, "space", "", "with compartments: r for each compartment, as `front=4,rear=0`")
	cmd.MarkFlagsMutuallyExclusive("z", "goods")
	cmd.MarkFlagsMutuallyExclusive("r", "space")
	flags.BoolVar(&next.asJSON, "json", false, "print the decision as JSON")
	return cmd
}

func (n *nextCommand) run(cmd *cobra.Command) error {
	report, err := n.report(cmd)
	if err != nil {
		return err
	}
	if n.source.File != "" {
		local, err := n.source.ReadFile()
		if err != nil {
			return err
		}
		return n.answer(cmd, report, local, local.Decide)
	}
	return n.source.Call(cmd, func(ctx context.Context, remote *client.Client) error {
		if n.asJSON {
			if decision, err := remote.Decide(ctx, report); err == nil {
				return cli.PrintJSON(cmd.OutOrStdout(), decision)
			} else if !fault.CustomerNotFound.Is(err) {
				return err
			}
		}
		// A sentence needs the route's unit, and a name its id. The policy has both.
		stored, err := remote.GetPolicy(ctx, report.RouteId, report.Revision)
		if err != nil {
			return err
		}
		report.Revision = stored.Revision
		return n.answer(cmd, report, stored.Policy, func(report *restockv1.Report) (*restockv1.Decision, error) {
			return remote.Decide(ctx, report)
		})
	})
}

func (n *nextCommand) answer(cmd *cobra.Command, report *restockv1.Report, p *policy.Policy,
	decide func(*restockv1.Report) (*restockv1.Decision, error),
) (err error) {
	book := phrasebookFor(p)
	if report.Customer, err = book.customers.find(report.Customer); err != nil {
		return err
	}
	decision, err := decide(report)
	if err != nil {
		return err
	}
	return printDecision(cmd, decision, book.Narrator, n.asJSON)
}

func (n *nextCommand) report(cmd *cobra.Command) (*restockv1.Report, error) {
	report := &restockv1.Report{RouteId: n.source.Route, Revision: n.source.Revision, Customer: n.customer}
	if cmd.Flags().Changed("z") {
		report.Z = &n.z
	}
	if cmd.Flags().Changed("r") {
		report.R = &n.r
	}
	var goodsErr, spaceErr error
	report.Goods, goodsErr = parseByName("--goods", n.goods)
	report.Space, spaceErr = parseByName("--space", n.space)
	if err := cmp.Or(goodsErr, spaceErr); err != nil {
		return nil, cli.Usage(err)
	}
	switch visit := n.customer != policy.Depot && n.goods == "" && n.space == ""; {
	case n.customer == "":
		return nil, cli.UsageErrorf("--customer is required; %q starts a day", policy.Depot)
	case visit && report.Z == nil:
		return nil, cli.UsageErrorf("--z is required: the goods on board, or minus what is still owed")
	case visit && report.R == nil:
		return nil, cli.UsageErrorf("--r is required: the free space, or minus what did not fit")
	}
	return report, n.source.Check()
}

func parseByName(flag, word string) (map[string]float64, error) {
	if word == "" {
		return nil, nil
	}
	_, byName, err := parseAmounts(flag, word)
	if err == nil && byName == nil {
		err = fmt.Errorf("%s: want amounts by name, as in diesel=2,petrol=1.5, not %.40q", flag, word)
	}
	return byName, err
}

func printDecision(cmd *cobra.Command, decision *restockv1.Decision, say narrate.Narrator, asJSON bool) error {
	if asJSON {
		return cli.PrintJSON(cmd.OutOrStdout(), decision)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), say.Sentence(decision))
	return err
}
