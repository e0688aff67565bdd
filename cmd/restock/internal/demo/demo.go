// Package demo is the demo command: a server with something to look at.
package demo

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/serve"
	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/server"
)

const freePort = "127.0.0.1:0"

type demo struct {
	config server.Config
	once   bool
	seed   uint64
}

// NewCommand returns the demo command.
func NewCommand() *cobra.Command {
	return (&demo{config: server.DefaultConfig()}).command()
}

func (d *demo) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Serve the example routes and drive one day through them",
		Long: `Demo starts the real server on a scratch store with the built-in example routes,
drives one sampled day through it over gRPC, and prints each decision. It then keeps
serving, for you to try the page and the other commands, unless --once is given.

A default port that is taken gives way to a free one. Nothing is kept afterwards.`,
		Example: `  restock demo
  restock demo --once --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return d.run(cmd) },
	}
	serve.RegisterPorts(cmd.Flags(), &d.config)
	cmd.Flags().BoolVar(&d.once, "once", false, "stop after the day")
	cmd.Flags().Uint64Var(&d.seed, "seed", 1, "which day to sample")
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

	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelError}))
	srv, err := server.New(cmd.Context(), d.config, log)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(cmd.Context())
	defer stop()
	served := make(chan error, 1)
	go func() { served <- srv.Serve(ctx) }()

	if err = d.show(cmd, srv.Addr()); err != nil || d.once {
		stop()
	} else {
		invite(cmd, srv)
	}
	return errors.Join(err, <-served)
}

func (d *demo) show(cmd *cobra.Command, address string) error {
	c, err := client.New(address, client.Options{})
	if err != nil {
		return err
	}
	defer c.Close()
	cmd.PrintErrln("The server has solved and stored the example routes:")
	for summary, err := range c.Routes(cmd.Context(), "") {
		if err != nil {
			return err
		}
		cmd.PrintErrf("  %-14s %d customers, solved in %.1f ms to a policy of %d bytes\n",
			summary.RouteId, summary.CustomerCount, 1000*summary.SolveSeconds, summary.PolicyBytes)
	}
	cmd.PrintErrln()
	return driveSampledDay(cmd.Context(), cmd.OutOrStdout(), c, "paper", d.seed)
}

func invite(cmd *cobra.Command, srv *server.Server) {
	flag := ""
	if srv.Addr() != server.DefaultConfig().Listen {
		flag = " --server " + srv.Addr()
	}
	cmd.PrintErrf("\nStill serving gRPC on %s; Ctrl-C stops it.\n", srv.Addr())
	if srv.HTTPAddr() != "" {
		cmd.PrintErrf("Open http://%s/ for the decision maps and a driver's screen.\n", srv.HTTPAddr())
	}
	cmd.PrintErrf(`In another terminal, try (from a clone, restock is "go run ./cmd/restock"):
  restock next%[1]s --route paper --customer 5 --z -2.75 --r 2
  restock drive%[1]s --route gas-cylinders
  restock routes list%[1]s
`, flag)
}

func isTaken(address string) bool {
	listener, err := net.Listen("tcp", address)
	if err == nil {
		listener.Close()
	}
	return err != nil
}
