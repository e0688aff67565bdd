package server

import (
	"fmt"
	"log/slog"
	"net"
	"path/filepath"
	"testing"
)

func TestValidate(t *testing.T) {
	for _, c := range []struct {
		change  func(*Config)
		problem string
	}{
		{func(*Config) {}, ""},
		{func(c *Config) { c.Listen, c.HTTPListen = "localhost:1", "[::1]:2" }, ""},
		{func(c *Config) { c.Listen = ":7070" }, `--listen: ":7070" is not loopback`},
		{func(c *Config) { c.HTTPListen = "0.0.0.0:7071" }, "--http-listen: \"0.0.0.0:7071\" is not loopback"},
		{func(c *Config) { c.Listen, c.TLSCert, c.TLSKey = ":7070", "c", "k" }, "is not loopback"},
		{func(c *Config) { c.Listen, c.Insecure = ":7070", true }, ""},
		{func(c *Config) { c.Listen, c.AuthSecretFile = ":7070", "secret" }, ""},
		{func(c *Config) { c.Listen = "7070" }, "is not HOST:PORT"},
		{func(c *Config) { c.Listen = "localhost:70700" }, "is not HOST:PORT"},
		{func(c *Config) { c.Store = "postgresql://u:p@db/x" }, ""},
		{func(c *Config) { c.Store = `C:\postgres\routes.db` }, ""},
		{func(c *Config) { c.Store = "postgress://u:p@db/x" }, "--store looks like"},
		{func(c *Config) { c.Store = "postgres:/u:p@db/x" }, "--store looks like"},
		{func(c *Config) { c.Store = "user=u password=p" }, "--store looks like"},
		{func(c *Config) { c.TLSCert = "c" }, "go together"},
		{func(c *Config) { c.TLSClientCA = "ca" }, "needs --tls-cert"},
		{func(c *Config) { c.AuthIssuer = "https://id.example" }, "needs --auth-audience"},
		{func(c *Config) { c.Listen, c.AuthIssuer, c.AuthAudience = ":7070", "https://id.example", "a" }, ""},
		{func(c *Config) { c.AuthIssuer, c.AuthAudience = "http://id.example", "a" }, "--auth-issuer: must be an https:// URL"},
		{func(c *Config) { c.AuthAudience = "a" }, "needs --auth-issuer"},
		{func(c *Config) { c.AuthRoleClaim = "roles" }, "open to all"},
		{func(c *Config) { c.AuthLinkSecretFile = "secret" }, "open to all"},
		{func(c *Config) { c.TileURL = "https://tiles.example/; script-src *" }, "--tile-url"},
		{func(c *Config) { c.AuthJWKSURL = "https://id.example" }, "needs --auth-issuer and --auth-audience"},
		{func(c *Config) { c.AuthJWKSURL, c.AuthSecretFile = "https://id.example", "s" }, "not both"},
		{func(c *Config) { c.AuthJWKSURL, c.AuthIssuer, c.AuthAudience = "http://id.example", "i", "a" }, "must be an https:// URL"},
		{func(c *Config) { c.AuthJWKSURL, c.AuthIssuer, c.AuthAudience = "::", "i", "a" }, "must be an https:// URL"},
		{func(c *Config) { c.HTTPAllowOrigins = []string{"*"} }, "is not an origin"},
		{func(c *Config) { c.HTTPAllowOrigins = []string{"https://app.example/"} }, "is not an origin"},
		{func(c *Config) { c.RoutesFleet = "north" }, "--routes-fleet needs tokens"},
		{func(c *Config) { c.TraceURL = "localhost:4317" }, "--trace-url"},
		{func(c *Config) { c.MaxRate = 0 }, "--max-rate must be above zero"},
	} {
		config := DefaultConfig()
		c.change(&config)
		if err := config.Validate(); c.problem == "" {
			check(t, err)
		} else {
			wantText(t, fmt.Sprint(err), c.problem)
		}
	}
}

func TestAFailedStartReleasesItsPorts(t *testing.T) {
	taken := must(net.Listen("tcp", "127.0.0.1:0"))
	config := testConfig(t)
	config.Listen = taken.Addr().String()
	failure := func() string { return fmt.Sprint(errorOf(New(t.Context(), config, slog.New(slog.DiscardHandler)))) }
	wantText(t, failure(), "serve gRPC", config.Listen)

	taken.Close()
	config.Routes = []string{filepath.Join(t.TempDir(), "absent.yaml")}
	for range 2 {
		wantText(t, failure(), "absent.yaml")
	}
}
