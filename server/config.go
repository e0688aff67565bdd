package server

import (
	"net/http"
	"net/url"
	"runtime"
	"time"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/server/internal/httpapi"
	"github.com/restockd/restock/server/web"
)

// Config holds a server's settings. Each field is a flag of "restock serve", by
// which name errors call it; docs/operating.md describes them. Start from [DefaultConfig].
type Config struct {
	// Listen is the gRPC address, and HTTPListen the HTTP one, or empty for none.
	Listen, HTTPListen string
	// Insecure allows addresses other than loopback on a server without tokens.
	Insecure bool
	// HTTPAllowOrigins are the other sites whose pages may call the HTTP API.
	HTTPAllowOrigins []string
	// TileURL names a tile server for the page's maps, and TileCredit is shown on them.
	TileURL, TileCredit string

	// Store is a SQLite file or a postgres:// URL. Empty is a file in the user's data folder.
	Store      string
	CacheBytes int64
	Retention  time.Duration
	// JournalRetention is how long recorded days are kept; 0 is for ever.
	JournalRetention time.Duration
	// Routes are route files and folders, put into RoutesFleet before serving.
	Routes      []string
	RoutesFleet string

	TLSCert, TLSKey, TLSClientCA string

	// Tokens are checked against a secret, or an identity provider's keys, or not asked for.
	AuthSecretFile                        string
	AuthJWKSURL, AuthIssuer, AuthAudience string
	// The claims say where a token holds its fleet, role and routes. Empty is the default.
	AuthFleetClaim, AuthRoleClaim, AuthRoutesClaim string
	// AuthLinkSecretFile signs drivers' links. Empty is AuthSecretFile, if there is one.
	AuthLinkSecretFile string

	MaxConnections, MaxStreams, MaxStreamsPerCaller int
	// MaxRate is each caller's requests a second.
	MaxRate         int
	MaxMessageBytes int64
	// MaxPlanRate is each caller's day plans a second; 0 means the default.
	MaxPlanRate int

	// SolveWorkers of 0 means all cores but one.
	SolveWorkers, SolveQueue int
	SolveBytes               int64
	SolveTimeout             time.Duration
	// MaxSearches plans of rounds run at once, each for up to MaxSearchTime; 0 means the default.
	MaxSearches   int
	MaxSearchTime time.Duration

	// Keepalive is the silence after which a link is pinged. It has half as long again to answer.
	Keepalive time.Duration
	// HTTPTimeout bounds reading a request, and writing its response.
	HTTPTimeout time.Duration
	// ShutdownDelay is how long to go on serving, though not ready, before stopping.
	ShutdownDelay, ShutdownTimeout time.Duration

	// TraceURL is an OTLP collector's gRPC endpoint; empty means no traces.
	TraceURL string
	Pprof    bool
}

const defaultPlanRate = 100

// DefaultConfig returns the settings of a plain "restock serve".
func DefaultConfig() Config {
	return Config{
		Listen:              "127.0.0.1:7070",
		HTTPListen:          "127.0.0.1:7071",
		CacheBytes:          policystore.DefaultBytes,
		Retention:           policystore.DefaultRetention,
		RoutesFleet:         auth.DefaultFleet,
		AuthFleetClaim:      auth.DefaultClaims.Fleet,
		AuthRoleClaim:       auth.DefaultClaims.Role,
		AuthRoutesClaim:     auth.DefaultClaims.Routes,
		MaxConnections:      100_000,
		MaxStreams:          200_000,
		MaxStreamsPerCaller: 20_000,
		MaxRate:             50_000,
		MaxPlanRate:         defaultPlanRate,
		MaxMessageBytes:     4 << 20,
		SolveQueue:          4096,
		SolveBytes:          1 << 30,
		SolveTimeout:        2 * time.Minute,
		MaxSearches:         4,
		MaxSearchTime:       2 * time.Minute,
		Keepalive:           30 * time.Second,
		HTTPTimeout:         30 * time.Second,
		ShutdownTimeout:     5 * time.Second,
	}
}

func (c Config) hasTokens() bool { return c.AuthSecretFile != "" || c.hasProvider() }

func (c Config) hasProvider() bool { return c.AuthIssuer != "" || c.AuthJWKSURL != "" }

func (c Config) claims() auth.Claims {
	return auth.Claims{Fleet: c.AuthFleetClaim, Role: c.AuthRoleClaim, Routes: c.AuthRoutesClaim}
}

// trustsKeysFrom reports whether nobody on the way could replace keys fetched from the address.
func (c Config) trustsKeysFrom(address *url.URL) bool {
	return address.Host != "" && (address.Scheme == "https" || address.Scheme == "http" && (c.Insecure || httpapi.IsLoopback(address.Hostname())))
}

func (c Config) page() (http.Handler, error) {
	return web.New(web.Options{Tiles: c.TileURL, TileCredit: c.TileCredit})
}

// heartbeat is the silence after which a stream of events says that it is still there.
func (c Config) heartbeat() time.Duration { return c.Keepalive / 2 }

// workers leaves a core to the drivers.
func (c Config) workers() int {
	if c.SolveWorkers > 0 {
		return c.SolveWorkers
	}
	return max(runtime.GOMAXPROCS(0)-1, 1)
}
