package serve

import (
	"context"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/server"
	"github.com/restockd/restock/test/testcert"
)

func TestHealthFollowsTheServersSettings(t *testing.T) {
	authority := testcert.NewAuthority(t)
	own, van := authority.Issue(t, "server"), authority.Issue(t, "van")
	config := server.DefaultConfig()
	config.Listen, config.HTTPListen, config.Store = "127.0.0.1:0", "", filepath.Join(t.TempDir(), "restock.db")
	config.TLSCert, config.TLSKey, config.TLSClientCA = own.CertFile, own.KeyFile, authority.CertFile
	srv, err := server.New(t.Context(), config, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	serving, stop := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- srv.Serve(serving) }()

	t.Setenv("RESTOCK_LISTEN", strings.TrimPrefix(srv.Addr(), "127.0.0.1"))
	t.Setenv("RESTOCK_TLS_CERT", own.CertFile)
	expect := func(status int, args ...string) {
		t.Helper()
		root := cli.NewRoot(NewHealthCommand())
		root.SetArgs(append([]string{"health"}, args...))
		root.SetOut(t.Output())
		root.SetErr(t.Output())
		if got := cli.Execute(t.Context(), root); got != status {
			t.Errorf("health %v: got status %d, want %d", args, got, status)
		}
	}
	certificate := []string{"--client-cert", van.CertFile, "--client-key", van.KeyFile}
	expect(0, certificate...)
	expect(cli.ExitFailure)
	stop()
	if err := <-served; err != nil {
		t.Error(err)
	}
	expect(cli.ExitFailure, certificate...)
}
