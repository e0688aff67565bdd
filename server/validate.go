package server

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"time"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/policystore/postgres"
	"github.com/restockd/restock/server/internal/httpapi"
)

// databaseAddress matches other URLs and keyword strings. Taken for a file's name, one
// would start an empty store and put its password in the log.
var databaseAddress = regexp.MustCompile(`(?i)://|^\W*(postgres\w*|jdbc):|(^|[\s;])(host|dbname|password)\s*=`)

// Validate reports every setting that is impossible or at odds with another. It
// reads no file and asks no server.
func (c Config) Validate() error {
	var problems []error
	require := func(ok bool, format string, args ...any) {
		if !ok {
			problems = append(problems, fmt.Errorf(format, args...))
		}
	}
	check := func(flag string, err error) { require(err == nil, "--%s: %w", flag, err) }

	check("listen", c.checkAddress(c.Listen))
	if c.HTTPListen != "" {
		check("http-listen", c.checkAddress(c.HTTPListen))
	}
	for _, origin := range c.HTTPAllowOrigins {
		check("http-allow-origin", httpapi.CheckOrigin(origin))
	}
	require(postgres.IsURL(c.Store) || !databaseAddress.MatchString(c.Store),
		"--store looks like a database's address, but must be a postgres:// URL or the path of a SQLite file")
	check("routes-fleet", auth.CheckFleet(c.RoutesFleet))
	require(c.hasTokens() || c.RoutesFleet == auth.DefaultFleet, "--routes-fleet needs tokens; without them the only fleet is %q", auth.DefaultFleet)

	require((c.TLSCert == "") == (c.TLSKey == ""), "--tls-cert and --tls-key go together")
	require(c.TLSClientCA == "" || c.TLSCert != "", "--tls-client-ca needs --tls-cert and --tls-key")
	require(c.AuthSecretFile == "" || !c.hasProvider(), "give --auth-secret-file or an identity provider (--auth-issuer, --auth-jwks-url), not both")
	switch {
	case c.AuthJWKSURL != "":
		require(c.AuthIssuer != "" && c.AuthAudience != "", "--auth-jwks-url needs --auth-issuer and --auth-audience")
		check("auth-jwks-url", c.checkProviderURL(c.AuthJWKSURL))
	case c.AuthIssuer != "":
		require(c.AuthAudience != "", "--auth-issuer needs --auth-audience")
		check("auth-issuer", c.checkProviderURL(c.AuthIssuer))
	default:
		require(c.AuthAudience == "", "--auth-audience needs --auth-issuer")
	}
	require(c.hasTokens() || c.AuthLinkSecretFile == "" && c.claims().AreDefault(),
		"--auth-link-secret-file and the claim settings need --auth-secret-file or --auth-issuer; without one the server is open to all")
	_, err := c.page()
	check("tile-url", err)
	if c.TraceURL != "" {
		_, ok := parseWebURL(c.TraceURL)
		require(ok, "--trace-url must be a URL such as http://localhost:4317")
	}

	for _, number := range []struct {
		flag  string
		value int64
	}{
		{"cache-size", c.CacheBytes}, {"retention", int64(c.Retention)},
		{"max-connections", int64(c.MaxConnections)}, {"max-streams", int64(c.MaxStreams)},
		{"max-streams-per-caller", int64(c.MaxStreamsPerCaller)}, {"max-rate", int64(c.MaxRate)},
		{"solve-queue", int64(c.SolveQueue)}, {"solve-memory", c.SolveBytes}, {"solve-timeout", int64(c.SolveTimeout)},
		{"http-timeout", int64(c.HTTPTimeout)}, {"shutdown-timeout", int64(c.ShutdownTimeout)},
	} {
		require(number.value > 0, "--%s must be above zero", number.flag)
	}
	require(c.MaxMessageBytes >= 1<<10 && c.MaxMessageBytes <= 1<<30, "--max-message-size must be from 1KiB to 1GiB")
	require(c.MaxPlanRate >= 0, "--max-plan-rate cannot be negative")
	require(c.JournalRetention >= 0, "--journal-retention cannot be negative")
	require(c.MaxSearches >= 0 && c.MaxSearchTime >= 0, "--max-searches and --max-search-time cannot be negative")
	require(c.SolveWorkers >= 0, "--solve-workers cannot be negative")
	require(c.ShutdownDelay >= 0, "--shutdown-delay cannot be negative")
	require(c.Keepalive >= time.Second, "--keepalive must be at least 1s")
	return errors.Join(problems...)
}

func (c Config) checkAddress(address string) error {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	switch {
	case err != nil:
		return fmt.Errorf("%q is not HOST:PORT", address)
	case !c.hasTokens() && !c.Insecure && !httpapi.IsLoopback(host):
		return fmt.Errorf("%q is not loopback, and without tokens anyone who reaches it could change every route; "+
			"give --auth-secret-file or --auth-issuer, or else --insecure", address)
	}
	return nil
}

func (c Config) checkProviderURL(text string) error {
	if address, err := url.Parse(text); err != nil || !c.trustsKeysFrom(address) {
		return errors.New("must be an https:// URL; http:// is for loopback, or needs --insecure")
	}
	return nil
}

func parseWebURL(text string) (*url.URL, bool) {
	parsed, err := url.Parse(text)
	return parsed, err == nil && parsed.Host != "" && (parsed.Scheme == "http" || parsed.Scheme == "https")
}
