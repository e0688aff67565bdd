// Package demo is the demo command: a server with something to look at.
package demo

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/serve"
	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/server"
)

const freePort = "127.0.0.1:0"

type demo struct {
	config       server.Config
	once         bool
	seed         uint64
	stopInterval time.Duration
}

// NewCommand returns the demo command.
func NewCommand() *cobra.Command {
	return (&demo{config: server.DefaultConfig(), stopInterval: stopInterval}).command()
}

func (d *demo) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Serve an invented fleet, and drive a day through it",
		Long: `Demo starts the real server on a scratch store, with the example routes and an
invented fleet. It drives four weeks of the fleet's days through the server, and prints
two days in full. All of its data is synthetic.

It then keeps serving, with vehicles under way, for you to try the page and the other
commands, unless --once is given.

A default port that is taken gives way to a free one. Nothing is kept afterwards.`,
		Example: `  restock demo
  restock demo --once --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return d.run(cmd) },
	}
	serve.RegisterPorts(cmd.Flags(), &d.config)
	cmd.Flags().BoolVar(&d.once, "once", false, "stop after the printed days")
	cmd.Flags().Uint64Var(&d.seed, "seed", 1, "which days to sample")
	return cmd
}

func (d *demo) run(cmd *cobra.Command) (err error) {
	if !cmd.Flags().Changed("listen") && (d.once || isTaken(d.config.Listen)) {
		d.config.Listen = freePort
	}
	if !cmd.Flags().Changed("http-listen") && (d.once || isTaken(d.config.HTTPListen)) {
		d.config.HTTPListen = freePort
	}
	if d.config.Validate() != nil {
		return cli.UsageErrorf("--listen and --http-listen must be loopback addresses such as 127.0.0.1:7070; to go beyond that, use serve")
	}
	scratch, err := os.MkdirTemp("", "restock-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	routes := filepath.Join(scratch, "routes")
	if err := os.CopyFS(routes, examples.FS); err != nil {
		return err
	}
	d.config.Store, d.config.Routes = filepath.Join(scratch, "restock.db"), []string{routes}

	d.config.MaxPlanRate = 10_000 // the whole fleet is one caller, and drives weeks in a moment

	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelError}))
	srv, err := server.New(cmd.Context(), d.config, log)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(cmd.Context())
	defer stop()
	served := make(chan error, 1)
	go func() { served <- srv.Serve(ctx) }()

	err = d.show(ctx, cmd, srv)
	stop()
	return errors.Join(err, <-served)
}

// show returns after the days are told, or else when ctx ends.
func (d *demo) show(ctx context.Context, cmd *cobra.Command, srv *server.Server) error {
	// However busy the machine is, the days are to come out the same.
	c, err := client.New(srv.Addr(), client.Options{AnswerTimeout: time.Minute, OpenTimeout: time.Minute})
	if err != nil {
		return err
	}
	defer c.Close()
	if err := listRoutes(ctx, cmd, c); err != nil {
		return err
	}
	days, rounds := calendar{client: c, seed: d.seed, today: time.Now()}, fleet
	if d.once {
		rounds = []round{visitorsRound}
	}
	if err := driveSampledDay(ctx, cmd.OutOrStdout(), c, "paper", days.date(1).Format(time.DateOnly), d.seed); err != nil {
		return err
	}
	if err := days.record(ctx, rounds); err != nil {
		return err
	}
	if err := days.tellYesterday(ctx, cmd.OutOrStdout()); err != nil || d.once {
		return err
	}
	underWay, err := days.setOut(ctx)
	if err != nil {
		return err
	}
	invite(cmd, srv)
	keepDriving(ctx, underWay, d.stopInterval, func(day *client.Workday, err error) {
		cli.Warnf(cmd, "the vehicle on %s: %v", day.State().RouteId, err)
	})
	return nil
}

func listRoutes(ctx context.Context, cmd *cobra.Command, c *client.Client) error {
	cmd.PrintErrln("The server has solved and stored the example routes:")
	for summary, err := range c.Routes(ctx, "") {
		if err != nil {
			return err
		}
		cmd.PrintErrf("  %-14s %d customers, solved in %.1f ms to a policy of %d bytes\n",
			summary.RouteId, summary.CustomerCount, 1000*summary.SolveSeconds, summary.PolicyBytes)
	}
	cmd.PrintErrln()
	return nil
}

func invite(cmd *cobra.Command, srv *server.Server) {
	flag := ""
	if srv.Addr() != server.DefaultConfig().Listen {
		flag = " --server " + srv.Addr()
	}
	cmd.PrintErrf("\nStill serving gRPC on %s; Ctrl-C stops it.\n", srv.Addr())
	cmd.PrintErrf("The fleet has %d rounds and four weeks of days, all synthetic. Its vehicles are under way,\n"+
		"except on %q, which is yours to drive.\n", len(fleet), visitorsRound.name)
	if srv.HTTPAddr() != "" {
		cmd.PrintErrf("Open http://%s/ for the dispatcher's desk and the driver's app.\n", srv.HTTPAddr())
	}
	cmd.PrintErrf(`In another terminal, try (from a clone, restock is "go run ./cmd/restock"):
  restock drive%[1]s --route %[2]s --amounts
  restock days report%[1]s
  restock next%[1]s --route paper --customer 5 --z -2.75 --r 2
  restock routes list%[1]s
`, flag, visitorsRound.id)
}

func isTaken(address string) bool {
	listener, err := net.Listen("tcp", address)
	if err == nil {
		listener.Close()
	}
	return err != nil
}
