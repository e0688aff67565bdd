package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/test/child"
)

const (
	// deployedCache holds all the policies, as an operator would see to. Only what is used counts as memory.
	deployedCache = "1GiB"
	// spareFiles are a process's open files beside its connections.
	spareFiles = 200
	// portsPerAddress is how many connections come from one loopback address.
	portsPerAddress = 2000
)

// deployed measures both servers with TLS and a connection for each vehicle. A process may
// not be allowed two such fleets, so each turn starts its server and connects anew.
func (l *lab) deployed(ctx context.Context) error {
	kinds, err := l.lifelike(ctx)
	if err != nil {
		return err
	}
	if err := l.fill(ctx, "deployed.db", l.policies, kinds...); err != nil {
		return err
	}
	trust, err := l.writeCertificate()
	if err != nil {
		return err
	}
	var files syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_NOFILE, &files); err != nil {
		return err
	}
	vehicles := int(min(uint64(l.vehicles), files.Cur-spareFiles))
	measure := func(server *child.Server, err error) (cost, error) {
		if err != nil {
			return cost{}, err
		}
		defer server.Kill()
		return l.driveDeployed(ctx, server, trust, kinds, vehicles)
	}

	what := fmt.Sprintf("TLS, %d vehicles: ", vehicles)
	rate := row{work: what + "decisions a second", against: "the echo", format: "%.0f", target: 0.85, atLeast: true}
	memory := row{work: what + "peak memory", against: "the echo", format: "%.0f MiB", target: 1.3}
	effort := row{work: what + "server's time a decision", against: "the echo", format: "%.1f µs"}
	for range (l.turns + 1) / 2 {
		ours, err := measure(l.serve("deployed.db", "--tls-cert="+l.path(certFile), "--tls-key="+l.path(keyFile), "--cache-size="+deployedCache))
		if err != nil {
			return err
		}
		theirs, err := measure(l.echo(kinds...))
		if err != nil {
			return err
		}
		rate.add(ours.rate, theirs.rate)
		memory.add(ours.peakMiB, theirs.peakMiB)
		effort.add(ours.microseconds, theirs.microseconds)
	}
	rate.print()
	memory.print()
	effort.print()
	if vehicles < l.vehicles {
		fmt.Printf("\nNot %d vehicles: a process may open only %d files here (ulimit -Hn).\n", l.vehicles, files.Cur)
	}
	return nil
}

// cost is what one server needed.
type cost struct{ rate, peakMiB, microseconds float64 }

func (l *lab) driveDeployed(ctx context.Context, server *child.Server, trust *tls.Config, kinds []*kind, vehicles int) (c cost, err error) {
	connected, err := load.Connect(ctx, func(vehicle int) (*grpc.ClientConn, error) {
		from := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, byte(1+vehicle/portsPerAddress))}}
		dial := grpc.WithContextDialer(func(ctx context.Context, address string) (net.Conn, error) {
			return from.DialContext(ctx, "tcp", address)
		})
		patient := grpc.WithConnectParams(grpc.ConnectParams{Backoff: backoff.DefaultConfig, MinConnectTimeout: time.Minute})
		grant := auth.Grant{Role: auth.Driver, Subject: fmt.Sprint("vehicle-", vehicle), Routes: []string{routeID(vehicle % l.policies)}}
		remote, err := l.client(server, grant, client.Options{TLS: trust, DialOptions: []grpc.DialOption{dial, patient}})
		if err != nil {
			return nil, err
		}
		return remote.Conn(), nil
	}, scriptsOf(kinds, l.policies), vehicles)
	if err != nil {
		return c, err
	}
	defer connected.Close()
	if _, err := play(ctx, connected, load.Pace{Duration: l.turn}); err != nil {
		return c, err
	}
	before, err := processorTime(server)
	if err != nil {
		return c, err
	}
	result, err := play(ctx, connected, load.Pace{Duration: 5 * l.turn})
	if err != nil {
		return c, err
	}
	after, err := processorTime(server)
	if err != nil {
		return c, err
	}
	c = cost{rate: result.Rate, microseconds: float64((after-before)/time.Microsecond) / float64(result.Decisions)}
	c.peakMiB, err = peakMiB(server)
	return c, err
}

// lifelike returns routes of a real day's size.
func (l *lab) lifelike(ctx context.Context) (kinds []*kind, err error) {
	paths, err := routefile.List(l.routes)
	if err != nil {
		return nil, err
	}
	var scripts []load.Script
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		k, err := newKind(ctx, filepath.Base(path), text)
		if err != nil {
			return nil, err
		}
		kinds, scripts = append(kinds, k), append(scripts, k.script)
	}
	load.Join(scripts...)
	return kinds, nil
}
