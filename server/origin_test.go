package server

import (
	"strings"
	"testing"

	"github.com/restockd/restock/internal/auth"
)

// Every request here goes to the test's own server; the names are only headers.
func TestOtherSitesCannotCall(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.HTTPAllowOrigins = []string{"https://app.example"} })
	for _, c := range []struct {
		status  int
		headers []string
	}{
		{200, nil},
		{200, []string{"Host", "localhost:1"}},
		{200, []string{"Host", "[::1]:1"}},
		{200, []string{"Origin", "http://" + f.HTTPAddr()}},
		{200, []string{"Sec-Fetch-Site", "none"}},
		{200, []string{"Origin", "https://app.example", "Sec-Fetch-Site", "cross-site"}},
		{200, []string{"Host", "app.example", "Origin", "https://app.example"}},
		{403, []string{"Origin", "https://other.example"}},
		{403, []string{"Origin", "http://127.0.0.1:1"}},
		{403, []string{"Origin", "https://app.example.other.example"}},
		{403, []string{"Origin", "null"}},
		{403, []string{"Sec-Fetch-Site", "cross-site"}},
		{403, []string{"Host", "localhost.other.example"}},
		{403, []string{"Host", "other.example", "Origin", "http://other.example", "Sec-Fetch-Site", "same-origin"}},
	} {
		what := strings.Join(c.headers, " ")
		want(t, "GET with "+what, f.fetch("GET", "/v1/routes", "", c.headers...).status, c.status)
		want(t, "POST with "+what, f.fetch("POST", "/v1/routes?default_id=a", theirRoute, c.headers...).status, c.status)
		want(t, "stored with "+what, f.remove("a") == nil, c.status == 200)
	}
	want(t, "a link to the page", f.fetch("GET", "/", "", "Sec-Fetch-Site", "cross-site").status, 200)
}

func TestCORSOnlyByConfiguration(t *testing.T) {
	t.Parallel()
	preflight := func(f *fixture) string {
		return f.fetch("OPTIONS", "/v1/routes/a", "", "Origin", "https://app.example",
			"Access-Control-Request-Method", "PUT", "Access-Control-Request-Headers", "authorization,baggage,connect-protocol-version,content-type,traceparent,tracestate",
		).header.Get("Access-Control-Allow-Origin")
	}
	plain := start(t, withTokens(t)).as(tokenFor("north", auth.Planner))
	want(t, "allowed by default", preflight(plain), "")
	want(t, "with a token, under any name", plain.fetch("GET", "/v1/routes", "", "Host", "restock.example").status, 200)

	open := start(t, withTokens(t), func(s *setup) { s.HTTPAllowOrigins = []string{"https://app.example"} })
	want(t, "allowed when configured", preflight(open), "https://app.example")
	refusal := open.fetch("GET", "/v1/routes", "", "Origin", "https://app.example")
	want(t, "status without a token", refusal.status, 401)
	want(t, "who may read the refusal", refusal.header.Get("Access-Control-Allow-Origin"), "https://app.example")
}
