package client_test

import (
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	// patient is a time-out that a test must not reach, and hasty one that it waits for.
	patient = time.Minute
	hasty   = 200 * time.Millisecond
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// serve runs a real server on the store in dir.
func serve(dir string, configure ...func(*server.Config)) (address string, stop func()) {
	config := server.DefaultConfig()
	config.Listen, config.HTTPListen, config.Store = "127.0.0.1:0", "", filepath.Join(dir, "restock.db")
	for _, change := range configure {
		change(&config)
	}
	ctx, cancel := context.WithCancel(context.Background())
	srv := must(server.New(ctx, config, slog.New(slog.DiscardHandler)))
	var serving sync.WaitGroup
	serving.Go(func() { must(0, srv.Serve(ctx)) })
	return srv.Addr(), func() {
		cancel()
		serving.Wait()
	}
}

// paper returns the paper's route under an id, with a capacity that tells revisions apart.
func paper(id string, capacity float64) *restockv1.Route {
	route := must(routefile.Parse("", must(examples.FS.ReadFile("paper.yaml"))))
	route.Id, route.Capacity, route.Step = id, capacity, new(0.25)
	route.Customers[5].Location = &restockv1.Location{Lat: 1, Lon: 2}
	return route
}

// fleet is a server that asks for tokens and holds the route "paper", a backend
// beside it, and a link to it that can fail.
type fleet struct {
	t       *testing.T
	secret  []byte
	backend *client.Client
	link    *proxy
	restart func()
	restore func() // as from a backup that was taken before any put
}

func newFleet(t *testing.T, configure ...func(*server.Config)) *fleet {
	t.Parallel()
	dir, empty := t.TempDir(), t.TempDir()
	f := &fleet{t: t, secret: []byte(rand.Text() + rand.Text())}
	secretFile := filepath.Join(dir, "secret")
	must(0, os.WriteFile(secretFile, f.secret, 0o600))
	configure = append(configure, func(config *server.Config) { config.AuthSecretFile = secretFile })

	address, stop := serve(dir, configure...)
	t.Cleanup(func() { stop() })
	f.link = newProxy(t, address)
	f.restart = func() {
		stop()
		address, stop = serve(dir, configure...)
		f.link.retarget(address)
	}
	connectBackend := func() {
		f.backend = connect(t, address, client.Options{Token: client.StaticToken(f.token(auth.Planner, time.Hour))})
	}
	f.restore = func() {
		stop()
		address, stop = serve(empty, configure...)
		f.link.retarget(address)
		connectBackend()
	}
	connectBackend()
	f.put(paper("paper", 6))
	return f
}

func (f *fleet) token(role auth.Role, ttl time.Duration) string {
	return must(auth.Sign(f.secret, auth.Grant{Fleet: "north", Role: role}, ttl))
}

func (f *fleet) put(route *restockv1.Route) { must(f.backend.PutRoute(f.t.Context(), route)) }

// app returns a client at the far end of the link, by default a patient planner.
func (f *fleet) app(options client.Options) *client.Client {
	if options.Token == nil {
		options.Token = client.StaticToken(f.token(auth.Planner, time.Hour))
	}
	options.AnswerTimeout = cmp.Or(options.AnswerTimeout, patient)
	options.OpenTimeout = cmp.Or(options.OpenTimeout, patient)
	return connect(f.t, f.link.Addr().String(), options)
}

func (f *fleet) openDay(options client.Options) *client.Day {
	day := must(f.app(options).OpenDay(f.t.Context(), "paper", 0))
	f.t.Cleanup(day.Close)
	return day
}

func connect(t *testing.T, address string, options client.Options) *client.Client {
	c := must(client.New(address, options))
	t.Cleanup(func() { c.Close() })
	return c
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patient); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func awaitOnline(t *testing.T, day *client.Day) (answer client.Answer) {
	t.Helper()
	eventually(t, "the day is online", func() bool {
		answer = must(day.Start(t.Context()))
		return !answer.Offline
	})
	return answer
}

// exampleServer runs a server with no tokens that holds the route "crates".
func exampleServer() (address string, stop func()) {
	dir := must(os.MkdirTemp("", "restock"))
	route := filepath.Join(dir, "crates.yaml")
	must(0, os.WriteFile(route, []byte(`
capacity: 10
customers:
  - {id: bakery, to_depot: 4, to_next: 3, delivery: {poisson: {mean: 5}}}
  - {id: cafe, to_depot: 5, delivery: {poisson: {mean: 4}}}
`), 0o600))
	address, stopServer := serve(dir, func(config *server.Config) { config.Routes = []string{route} })
	return address, func() {
		stopServer()
		os.RemoveAll(dir)
	}
}
