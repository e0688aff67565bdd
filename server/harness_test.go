package server

import (
	"bytes"
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// patience bounds every wait, generously: no test measures speed.
const patience = 30 * time.Second

const secret = "5d1c9be04f7a4836b2e8d03a6c17f945"

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// setup is what a test may change before its server starts.
type setup struct {
	Config
	seams
}

// fixture is a real server on loopback, with a SQLite store, and a client of it.
type fixture struct {
	*Server
	stubs
	t    testing.TB
	ctx  context.Context
	logs *logBuffer
	// stop shuts the server down and waits for it.
	stop func()
}

type stubs struct {
	conn *grpc.ClientConn
	restockv1.PolicyServiceClient
	restockv1.RouteServiceClient
}

func testConfig(t testing.TB) Config {
	config := DefaultConfig()
	config.Listen, config.HTTPListen = "127.0.0.1:0", "127.0.0.1:0"
	config.Store = filepath.Join(t.TempDir(), "routes.db")
	return config
}

func start(t testing.TB, changes ...func(*setup)) *fixture {
	t.Helper()
	s := setup{Config: testConfig(t)}
	for _, change := range changes {
		change(&s)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 4*patience)
	t.Cleanup(cancel)
	f := &fixture{t: t, ctx: ctx, logs: new(logBuffer)}
	log := slog.New(slog.NewTextHandler(f.logs, &slog.HandlerOptions{Level: slog.LevelDebug}))
	f.Server = must(newServer(ctx, s.Config, log, s.seams))

	serving, shutDown := context.WithCancel(context.WithoutCancel(ctx))
	served := make(chan error, 1)
	go func() { served <- f.Serve(serving) }()
	f.stop = sync.OnceFunc(func() {
		shutDown()
		if err := receive(t, served); err != nil {
			t.Errorf("Serve: %v", err)
		}
	})
	t.Cleanup(f.stop)
	f.stubs = f.dial()
	return f
}

// dial returns a stock client, which connects at its first call.
func (f *fixture) dial(options ...grpc.DialOption) stubs {
	options = append([]grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy()}, options...)
	conn := must(grpc.NewClient(f.Addr(), options...))
	f.t.Cleanup(func() { conn.Close() })
	return stubs{conn, restockv1.NewPolicyServiceClient(conn), restockv1.NewRouteServiceClient(conn)}
}

func withTokens(t testing.TB) func(*setup) {
	return func(s *setup) { s.AuthSecretFile = writeFile(t, t.TempDir(), "secret", secret) }
}

func tokenFor(fleet string, role auth.Role, routes ...string) string {
	return must(auth.Sign([]byte(secret), auth.Grant{Fleet: fleet, Role: role, Routes: routes}, time.Hour))
}

func writeFile(t testing.TB, dir, name, contents string) string {
	path := filepath.Join(dir, name)
	check(t, os.WriteFile(path, []byte(contents), 0o600))
	return path
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(line)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}
