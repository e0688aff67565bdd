package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"google.golang.org/grpc"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/load"
	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/test/child"
)

const fleet = "bench"

// lab is what the measurements share.
type lab struct {
	settings
	dir    string
	secret []byte
	paper  *kind
}

// kind is a solved route, under the first id. Vehicles drive copies of it.
type kind struct {
	route  *restockv1.Route
	solved *solver.Result
	script load.Script
}

func newKind(ctx context.Context, name string, text []byte) (k *kind, err error) {
	k = new(kind)
	if k.route, err = routefile.Parse(name, text); err != nil {
		return nil, err
	}
	k.route.Id = routeID(0)
	if k.solved, err = solver.Solve(ctx, k.route, solver.Options{}); err != nil {
		return nil, err
	}
	k.script, err = load.NewScript(k.solved.Policy, 1)
	return k, err
}

// scriptsOf returns the scripts of the first routes, which take the kinds in turn.
func scriptsOf(kinds []*kind, routes int) []load.Script {
	scripts := make([]load.Script, routes)
	for i := range scripts {
		scripts[i] = kinds[i%len(kinds)].script
		scripts[i].RouteID = routeID(i)
	}
	return scripts
}

func newLab(ctx context.Context, s settings) (*lab, error) {
	l := &lab{settings: s, secret: []byte(rand.Text() + rand.Text())}
	text, err := examples.FS.ReadFile("paper.yaml")
	if err != nil {
		return nil, err
	}
	if l.paper, err = newKind(ctx, "paper.yaml", text); err != nil {
		return nil, err
	}
	if l.dir, err = os.MkdirTemp(s.scratch, "bench-"); err != nil {
		return nil, err
	}
	return l, os.WriteFile(l.path("secret"), l.secret, 0o600)
}

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

// routeID gives ids of one length, so that the yardstick's one id is the size of any.
func routeID(i int) string { return fmt.Sprintf("route-%06d", i) }

// serve starts restock with tokens and metrics on, and otherwise its defaults.
func (l *lab) serve(store string, flags ...string) (*child.Server, error) {
	return child.Serve(l.binary, l.path(store), slices.Concat([]string{"--auth-secret-file=" + l.path("secret")}, flags, l.serveFlags)...)
}

func (l *lab) client(server *child.Server, grant auth.Grant, options client.Options) (*client.Client, error) {
	grant.Fleet = fleet
	token, err := auth.Sign(l.secret, grant, time.Hour)
	if err != nil {
		return nil, err
	}
	options.Token = client.StaticToken(token)
	return client.New(server.GRPC, options)
}

// connect puts vehicles, each with its own token, on the first routes.
func (l *lab) connect(ctx context.Context, server *child.Server, vehicles, routes int) (*load.Fleet, error) {
	return load.Connect(ctx, func(vehicle int) (*grpc.ClientConn, error) {
		c, err := l.client(server, auth.Grant{Role: auth.Driver, Subject: fmt.Sprint("vehicle-", vehicle)}, client.Options{})
		if err != nil {
			return nil, err
		}
		return c.Conn(), nil
	}, scriptsOf([]*kind{l.paper}, routes), vehicles)
}

// play refuses a run with errors: its figures would mean nothing.
func play(ctx context.Context, vehicles *load.Fleet, pace load.Pace) (load.Result, error) {
	result := vehicles.Play(ctx, pace)
	if len(result.Errors) > 0 || result.Decisions == 0 {
		return result, fmt.Errorf("%d decisions came with the errors %v", result.Decisions, result.Errors)
	}
	return result, nil
}
