package drive

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

type nextCommand struct {
	source   cli.PolicyFlags
	customer string
	z, r     float64
	asJSON   bool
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
  restock next --policy paper.policy --customer 5 --z 1.5 --r 0.4 --json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return next.run(cmd) },
	}
	next.source.Register(cmd)
	next.source.RegisterTimeout(cmd)
	flags := cmd.Flags()
	flags.StringVar(&next.customer, "customer", "", "`id` of the customer just visited, or depot")
	flags.Float64Var(&next.z, "z", 0, "goods left on board; below zero, the amount still owed")
	flags.Float64Var(&next.r, "r", 0, "free space; below zero, the amount that did not fit")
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
		decision, err := local.Decide(report)
		if err != nil {
			return err
		}
		return printDecision(cmd, decision, local, n.asJSON)
	}
	return n.source.Call(cmd, func(ctx context.Context, remote *client.Client) error {
		decision, err := remote.Decide(ctx, report)
		if err != nil {
			return err
		}
		if n.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), decision)
		}
		// A sentence needs the route's unit, which a driver's token finds only in the policy.
		stored, err := remote.GetPolicy(ctx, decision.RouteId, decision.Revision)
		if err != nil {
			return err
		}
		return printDecision(cmd, decision, stored.Policy, false)
	})
}

func (n *nextCommand) report(cmd *cobra.Command) (*restockv1.Report, error) {
	report := &restockv1.Report{RouteId: n.source.Route, Revision: n.source.Revision, Customer: n.customer}
	if cmd.Flags().Changed("z") {
		report.Z = &n.z
	}
	if cmd.Flags().Changed("r") {
		report.R = &n.r
	}
	switch visit := n.customer != policy.Depot; {
	case n.customer == "":
		return nil, cli.UsageErrorf("--customer is required; %q starts a day", policy.Depot)
	case visit && report.Z == nil:
		return nil, cli.UsageErrorf("--z is required: the goods on board, or minus what is still owed")
	case visit && report.R == nil:
		return nil, cli.UsageErrorf("--r is required: the free space, or minus what did not fit")
	}
	return report, n.source.Check()
}

func printDecision(cmd *cobra.Command, decision *restockv1.Decision, from *policy.Policy, asJSON bool) error {
	if asJSON {
		return cli.PrintJSON(cmd.OutOrStdout(), decision)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), narrate.NarratorFor(from).Sentence(decision))
	return err
}
