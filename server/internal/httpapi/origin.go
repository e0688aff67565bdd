package httpapi

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/rs/cors"

	"github.com/restockd/restock/internal/fault"
)

// CheckOrigin refuses what no browser would send as an Origin, and so would never match.
func CheckOrigin(origin string) error {
	parsed, err := url.Parse(origin)
	if err != nil || parsed.Host == "" || origin != parsed.Scheme+"://"+parsed.Host || strings.Contains(origin, "*") {
		return fmt.Errorf("%q is not an origin such as https://app.example.com, without a path or wildcard", origin)
	}
	return nil
}

// IsLoopback reports whether a host name or address can only mean this machine.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback() || strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}

// guardOrigin keeps other sites' pages out. Origin stops their requests; Host stops
// a site that points its own name at this machine in order to share our origin.
func guardOrigin(options Options, next http.Handler) http.Handler {
	allowed := func(origin string) bool {
		return slices.ContainsFunc(options.Origins, func(o string) bool { return strings.EqualFold(o, origin) })
	}
	if len(options.Origins) > 0 {
		next = cors.New(cors.Options{
			AllowOriginFunc: allowed,
			AllowedMethods:  []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete},
			// An allowed site may send any header: tracing and RPC libraries each add their own.
			AllowedHeaders: []string{"*"},
			ExposedHeaders: []string{
				ownHeader, reasonHeader, fieldHeader, revisionHeader, latestRevisionHeader, policyIDHeader,
				"Retry-After", "Grpc-Status", "Grpc-Message", "Grpc-Status-Details-Bin",
			},
			MaxAge: 600,
		}).Handler(next)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := (&url.URL{Host: r.Host}).Hostname()
		switch origin := r.Header.Get("Origin"); {
		case options.LocalOnly && !IsLoopback(host) && !allowed("http://"+r.Host) && !allowed("https://"+r.Host):
			refuse(w, r, fault.OriginDenied.Errorf("without tokens this server answers only to localhost, not to %.100q; see --http-allow-origin", r.Host))
		case isForeign(r) && !allowed(origin):
			refuse(w, r, fault.OriginDenied.Errorf("pages of other sites may not call this server; see --http-allow-origin"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// isForeign reports whether a browser sent the request for another site's page.
// Following a link to our own page is not that.
func isForeign(r *http.Request) bool {
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	switch {
	case site == "same-origin": // true even where a proxy has rewritten Host
		return false
	case origin == "":
		return isAPI(r) && site != "" && site != "none"
	}
	parsed, err := url.Parse(origin)
	return err != nil || site != "" || parsed.Host == "" || !strings.EqualFold(parsed.Host, r.Host)
}
