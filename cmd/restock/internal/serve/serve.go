// Package serve holds the operator's commands: serve and token.
package serve

import (
	"io"
	"log/slog"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	_ "golang.org/x/crypto/x509roots/fallback" // used only where the system has no authorities, as in the image

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/server"
)

// serveOptions are all the settings of serve.
type serveOptions struct {
	config    server.Config
	logFormat string
	logLevel  string
}

// NewServeCommand returns the serve command.
func NewServeCommand() *cobra.Command {
	var options serveOptions
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server",
		Long: `Serve solves and stores the routes that it is sent, and answers drivers: over gRPC on
one port, and over HTTP, with a web page, probes and metrics, on another.

Without --auth-secret-file or --auth-issuer it asks for no tokens, and so listens on
loopback only. It stops, in bounded time, on an interrupt or SIGTERM.`,
		Example: `  restock serve --routes examples
  restock serve --listen :7070 --http-listen :7071 --store postgres://restock@db/restock \
      --tls-cert cert.pem --tls-key key.pem --auth-secret-file secret.txt
  restock serve --config restock.yaml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			log, err := options.logger(cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			if err := options.config.Validate(); err != nil {
				return cli.Usage(err)
			}
			if cmd.Flags().Changed("store") && options.config.Store == "" {
				log.Warn("the store setting is empty, so the default SQLite file is used")
			}
			srv, err := server.New(cmd.Context(), options.config, log)
			if err != nil {
				return err
			}
			go tuneCollector(cmd.Context())
			return srv.Serve(cmd.Context())
		},
	}
	options.register(cmd.Flags())
	cli.RequireNamedConfig(cmd)
	return cmd
}

func (o *serveOptions) register(flags *pflag.FlagSet) {
	o.config = server.DefaultConfig()
	c := &o.config
	flags.SortFlags = false
	RegisterPorts(flags, c)
	flags.BoolVar(&c.Insecure, "insecure", false, "listen beyond loopback even without tokens")
	flags.StringSliceVar(&c.HTTPAllowOrigins, "http-allow-origin", nil, "`origin` of another site whose pages may call the HTTP API; repeatable")
	flags.StringVar(&c.TileURL, "tile-url", "", "`URL` of map tiles for the page, with {z}, {x} and {y} (default: maps without a background)")
	flags.StringVar(&c.TileCredit, "tile-credit", "", "`text` that credits those tiles on each map")

	flags.StringVar(&c.Store, "store", "", "SQLite `file` or postgres:// URL (default: a file in the user's data folder)")
	flags.Var((*cli.ByteSize)(&c.CacheBytes), "cache-size", "memory for cached policies")
	flags.DurationVar(&c.Retention, "retention", c.Retention, "how long a replaced or deleted revision still answers")
	flags.DurationVar(&c.JournalRetention, "journal-retention", 0, "how long recorded days are kept (default: for ever)")
	flags.StringArrayVar(&c.Routes, "routes", nil, "route `file` or folder to put before serving; repeatable")
	flags.StringVar(&c.RoutesFleet, "routes-fleet", c.RoutesFleet, "`fleet` that --routes go into")

	flags.StringVar(&c.TLSCert, "tls-cert", "", "PEM `file` of the server's certificate chain; read again when it changes")
	flags.StringVar(&c.TLSKey, "tls-key", "", "PEM `file` of its key")
	flags.StringVar(&c.TLSClientCA, "tls-client-ca", "", "PEM `file` of authorities; every client must show a certificate from one")
	flags.StringVar(&c.AuthSecretFile, "auth-secret-file", "", "ask for tokens signed with the secret in this `file`")
	flags.StringVar(&c.AuthIssuer, "auth-issuer", "", "ask for tokens from the identity provider that has this issuer `URL`")
	flags.StringVar(&c.AuthAudience, "auth-audience", "", "`audience` that those tokens must name, in aud or else in client_id")
	flags.StringVar(&c.AuthJWKSURL, "auth-jwks-url", "", "`URL` of the provider's keys (default: found from the issuer)")
	registerClaims(flags, &c.AuthFleetClaim, &c.AuthRoleClaim, &c.AuthRoutesClaim)
	flags.StringVar(&c.AuthLinkSecretFile, "auth-link-secret-file", "", "`file` with the secret that signs drivers' links (default: --auth-secret-file)")
	cli.MarkSecurity(flags, "tls-cert", "tls-key", "tls-client-ca",
		"auth-secret-file", "auth-issuer", "auth-audience", "auth-jwks-url", "auth-link-secret-file")

	flags.IntVar(&c.MaxConnections, "max-connections", c.MaxConnections, "open connections, gRPC and HTTP together")
	flags.IntVar(&c.MaxStreams, "max-streams", c.MaxStreams, "open streams and calls")
	flags.IntVar(&c.MaxStreamsPerCaller, "max-streams-per-caller", c.MaxStreamsPerCaller, "open streams and calls of one caller")
	flags.IntVar(&c.MaxRate, "max-rate", c.MaxRate, "calls and stream messages a second of one caller")
	flags.IntVar(&c.MaxPlanRate, "max-plan-rate", c.MaxPlanRate, "day plans a second of one caller")
	flags.Var((*cli.ByteSize)(&c.MaxMessageBytes), "max-message-size", "largest gRPC message or HTTP body received")
	flags.IntVar(&c.SolveWorkers, "solve-workers", c.SolveWorkers, "solves at once (default: all cores but one)")
	flags.IntVar(&c.SolveQueue, "solve-queue", c.SolveQueue, "routes that may wait to be solved and stored")
	flags.Var((*cli.ByteSize)(&c.SolveBytes), "solve-memory", "working memory of all solves together")
	flags.DurationVar(&c.SolveTimeout, "solve-timeout", c.SolveTimeout, "longest solve")
	flags.IntVar(&c.MaxSearches, "max-searches", c.MaxSearches, "plans of rounds at once; one fleet may have half of them")
	flags.DurationVar(&c.MaxSearchTime, "max-search-time", c.MaxSearchTime, "longest search for rounds")
	flags.DurationVar(&c.Keepalive, "keepalive", c.Keepalive, "silence after which a gRPC link is pinged")
	flags.DurationVar(&c.HTTPTimeout, "http-timeout", c.HTTPTimeout, "time to read an HTTP request, and to write its response")
	flags.DurationVar(&c.ShutdownDelay, "shutdown-delay", c.ShutdownDelay, "time to go on serving, though not ready, after a signal")
	flags.DurationVar(&c.ShutdownTimeout, "shutdown-timeout", c.ShutdownTimeout, "time that running calls then get to finish")

	flags.StringVar(&o.logFormat, "log-format", "text", "`format` of the log: text or json")
	flags.StringVar(&o.logLevel, "log-level", "info", "least `level` logged: debug, info, warn or error")
	flags.StringVar(&c.TraceURL, "trace-url", "", "`URL` of an OpenTelemetry collector's OTLP gRPC port, to send traces to")
	flags.BoolVar(&c.Pprof, "pprof", false, "serve Go's profiles, without a token, under /debug/pprof/")
}

func registerClaims(flags *pflag.FlagSet, fleet, role, routes *string) {
	flags.StringVar(fleet, "auth-fleet-claim", auth.DefaultClaims.Fleet, "`claim` of a token that holds its fleet: a name, or a path with dots")
	flags.StringVar(role, "auth-role-claim", auth.DefaultClaims.Role, "`claim` that holds its role")
	flags.StringVar(routes, "auth-routes-claim", auth.DefaultClaims.Routes, "`claim` that holds the only routes that it allows")
	cli.MarkSecurity(flags, "auth-fleet-claim", "auth-role-claim", "auth-routes-claim")
}

// RegisterPorts adds the flags for the addresses to listen on.
func RegisterPorts(flags *pflag.FlagSet, c *server.Config) {
	flags.StringVar(&c.Listen, "listen", c.Listen, "`address` of the gRPC port")
	flags.StringVar(&c.HTTPListen, "http-listen", c.HTTPListen, "`address` of the HTTP port; empty for none")
}

func (o *serveOptions) logger(w io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(o.logLevel)) != nil {
		return nil, cli.UsageErrorf("--log-level: want debug, info, warn or error, not %q", o.logLevel)
	}
	switch options := (&slog.HandlerOptions{Level: level}); o.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, cli.UsageErrorf("--log-format: want text or json, not %q", o.logFormat)
}
