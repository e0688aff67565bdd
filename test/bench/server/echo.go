package main

import (
	"log/slog"
	"net"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/keepalive"

	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/solver/policy"
	"github.com/restockd/restock/test/child"
)

// echo starts the yardstick, which is this program again.
func (l *lab) echo() (*child.Server, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(l.path("policy"), l.solved.File, 0o600); err != nil {
		return nil, err
	}
	return child.Start(self, "-echo", l.path("policy"))
}

func serveEcho(policyFile string) error {
	file, err := os.ReadFile(policyFile)
	if err != nil {
		return err
	}
	p, err := policy.Decode(file)
	if err != nil {
		return err
	}
	script, err := load.NewScript(p, 1)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	slog.New(slog.NewJSONHandler(os.Stderr, nil)).Info("listening", "grpc", listener.Addr().String())
	// By default gRPC would hang up on the client's pings.
	pings := keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}
	return load.NewEcho(script, grpc.KeepaliveEnforcementPolicy(pings)).Serve(listener)
}
