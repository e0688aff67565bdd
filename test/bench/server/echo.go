package main

import (
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/keepalive"

	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/solver/policy"
	"github.com/restockd/restock/test/child"
)

// echo starts the yardstick, which is this program again. It has TLS once there is a certificate.
func (l *lab) echo(kinds ...*kind) (*child.Server, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(l.dir, "echo-")
	if err != nil {
		return nil, err
	}
	for i, k := range kinds {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%06d", i)), k.solved.File, 0o600); err != nil {
			return nil, err
		}
	}
	return child.Start(self, "-echo", dir)
}

func serveEcho(dir string) error {
	script, err := readScripts(dir)
	if err != nil {
		return err
	}
	// By default gRPC would hang up on the client's pings.
	options := []grpc.ServerOption{grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true})}
	if secured, err := credentials.NewServerTLSFromFile(filepath.Join(dir, "..", certFile), filepath.Join(dir, "..", keyFile)); err == nil {
		options = append(options, grpc.Creds(secured))
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	slog.New(slog.NewJSONHandler(os.Stderr, nil)).Info("listening", "grpc", listener.Addr().String())
	return load.NewEcho(script, options...).Serve(listener)
}

func readScripts(dir string) (load.Script, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return load.Script{}, err
	}
	scripts := make([]load.Script, len(files))
	for i, file := range files {
		data, err := os.ReadFile(filepath.Join(dir, file.Name()))
		if err != nil {
			return load.Script{}, err
		}
		p, err := policy.Decode(data)
		if err != nil {
			return load.Script{}, err
		}
		if scripts[i], err = load.NewScript(p, 1); err != nil {
			return load.Script{}, err
		}
	}
	return load.Join(scripts...), nil
}
