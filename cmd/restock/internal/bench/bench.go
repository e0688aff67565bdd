// Package bench is the bench command, which loads a running server.
package bench

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/internal/fault"
)

const (
	maxBenchVehicles = 50_000
	maxBenchRoutes   = 1000
	maxBenchDuration = time.Hour
)

type benchOptions struct {
	remote   cli.ClientFlags
	routes   []string
	vehicles int
	pace     load.Pace
	asJSON   bool
}

// NewCommand returns the bench command.
func NewCommand() *cobra.Command {
	var options benchOptions
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Play a fleet against a server, and report its rate and latency",
		Long: `Bench connects vehicles to a server, each with its own connection and stream, and
drives made-up days on routes that the server already has. It stores nothing. Each
answer is checked against the route's policy; any error makes the exit status 1.

Without --rate each vehicle reports again as soon as it is answered, which finds the
highest rate. With it, latency includes the time that a report waited for the one
before. All vehicles share one token, and so that token's limits on the server.`,
		Example: `  restock bench --route paper
  restock bench --vehicles 1000 --rate 2000 --duration 1m --json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return options.run(cmd) },
	}
	options.remote.Register(cmd)
	options.remote.RegisterTimeout(cmd)
	flags := cmd.Flags()
	flags.Lookup("timeout").Usage = "give up fetching the policies after this long; 0 waits for ever"
	flags.StringArrayVar(&options.routes, "route", nil, "`id` of a route to drive; repeatable (default: one a vehicle from the list, up to 1,000)")
	flags.IntVar(&options.vehicles, "vehicles", 64, "vehicles to connect")
	flags.Float64Var(&options.pace.Rate, "rate", 0, "reports a second from all vehicles together (default: as fast as they are answered)")
	flags.DurationVar(&options.pace.Duration, "duration", 10*time.Second, "how long to drive")
	flags.Int64Var(&options.pace.Reports, "reports", 0, "stop sooner, after this many reports")
	flags.BoolVar(&options.asJSON, "json", false, "print the result as JSON")
	return cmd
}

func (o *benchOptions) check() error {
	switch {
	case o.vehicles < 1 || o.vehicles > maxBenchVehicles:
		return cli.UsageErrorf("--vehicles: want 1 to %d, not %d", maxBenchVehicles, o.vehicles)
	case o.pace.Duration <= 0 || o.pace.Duration > maxBenchDuration:
		return cli.UsageErrorf("--duration: want more than 0 and at most 1h, not %v", o.pace.Duration)
	case !(o.pace.Rate >= 0):
		return cli.UsageErrorf("--rate: want 0 or more, not %v", o.pace.Rate)
	case o.pace.Reports < 0:
		return cli.UsageErrorf("--reports: want 0 or more, not %d", o.pace.Reports)
	}
	return nil
}

func (o *benchOptions) run(cmd *cobra.Command) error {
	if err := o.check(); err != nil {
		return err
	}
	var scripts []load.Script
	if err := o.remote.Call(cmd, func(ctx context.Context, remote *client.Client) (err error) {
		scripts, err = o.scripts(ctx, remote)
		return err
	}); err != nil {
		return err
	}
	// An interrupt ends the run early, but must not break its streams.
	life, hangUp := context.WithCancel(context.WithoutCancel(cmd.Context()))
	defer hangUp()
	connected := context.AfterFunc(cmd.Context(), hangUp)
	fleet, err := load.Connect(life, func(int) (*grpc.ClientConn, error) { return o.remote.Dial() }, scripts, o.vehicles)
	connected()
	if err != nil {
		return err
	}
	defer fleet.Close()
	if cli.IsTerminal(cmd.ErrOrStderr()) {
		cmd.PrintErrf("Driving for up to %v.\n", o.pace.Duration)
	}
	return o.report(cmd, fleet.Play(cmd.Context(), o.pace))
}

func (o *benchOptions) scripts(ctx context.Context, remote *client.Client) (scripts []load.Script, err error) {
	ids := o.routes
	if len(ids) == 0 {
		if ids, err = firstRoutes(ctx, remote, min(o.vehicles, maxBenchRoutes)); err != nil {
			return nil, err
		}
	}
	for _, id := range ids {
		stored, err := remote.GetPolicy(ctx, id, 0)
		if err != nil {
			return nil, err
		}
		script, err := load.NewScript(stored.Policy, stored.Revision)
		if err != nil {
			return nil, err
		}
		scripts = append(scripts, script)
	}
	return scripts, nil
}

func firstRoutes(ctx context.Context, remote *client.Client, count int) (ids []string, err error) {
	for summary, err := range remote.Routes(ctx, "") {
		if fault.RoleDenied.Is(err) {
			return nil, fmt.Errorf("%w\nA driver's token cannot list routes; name one with --route", err)
		} else if err != nil {
			return nil, err
		}
		if ids = append(ids, summary.RouteId); len(ids) == count {
			break
		}
	}
	if len(ids) == 0 {
		return nil, errors.New(`the server has no routes to drive; add some with "restock routes put"`)
	}
	return ids, nil
}
