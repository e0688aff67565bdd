package server

import (
	"bytes"
	"encoding/json"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func (r reply) expect(t *testing.T, status int, parts ...string) {
	t.Helper()
	var compact bytes.Buffer
	if json.Compact(&compact, []byte(r.body)) == nil {
		r.body = compact.String()
	}
	if r.status != status {
		t.Errorf("status %d, want %d: %.500s", r.status, status, r.body)
	}
	wantText(t, r.body, parts...)
}

func TestHTTPFromPutToDelete(t *testing.T) {
	t.Parallel()
	f, file := start(t), string(must(os.ReadFile("../examples/paper.yaml")))
	f.fetch("POST", "/v1/routes?default_id=unused", file, "Content-Type", "application/yaml").
		expect(t, 200, `"route_id":"paper"`, `"revision":1`, `"unchanged":false`, `"warnings":[`)
	f.fetch("POST", "/v1/decide", `{"report": {"route_id": "paper", "customer": "5", "z": -2.75, "r": 2}}`, "Content-Type", "application/x-www-form-urlencoded").
		expect(t, 200, `"action":"ACTION_ONE_TRIP"`, `"theta":3.25`, `"left":0`, `"extra_trips":0`, `"final":false`, `"request_id":""`)

	var stored struct{ Route json.RawMessage }
	check(t, json.Unmarshal([]byte(f.fetch("GET", "/v1/routes/paper", "").body), &stored))
	f.fetch("PUT", "/v1/routes/paper?expected_revision=1", string(stored.Route)).expect(t, 200, `"unchanged":true`)
	f.fetch("PUT", "/v1/routes/copy", file).expect(t, 200, `"route_id":"copy"`)
	f.fetch("GET", "/v1/routes?query=COP&page_size=5", "").expect(t, 200, `{"routes":[{"route_id":"copy"`, `"next_page_token":""`)

	f.fetch("DELETE", "/v1/routes/paper?expected_revision=2", "").expect(t, 409, "REVISION_CONFLICT")
	f.fetch("DELETE", "/v1/routes/paper", "").expect(t, 200)
	f.fetch("GET", "/v1/routes/paper", "").expect(t, 404, "ROUTE_NOT_FOUND")
	download := f.fetch("GET", "/v1/routes/paper/policy?revision=1", "")
	want(t, "the policy file", download.body == string(must(f.policyFile("paper", 1))), true)
	want(t, "revisions", download.header.Get("Restock-Revision")+download.header.Get("Restock-Latest-Revision"), "10")
}

func TestHTTPTakesAnyID(t *testing.T) {
	t.Parallel()
	f := start(t)
	for _, id := range []string{"a/b", "a//policy", "a:b", "50%", "%41", "é ?#&+", "a/%2F"} {
		path := "/v1/routes/" + url.PathEscape(id)
		f.fetch("PUT", path, theirRoute).expect(t, 200)
		check(t, errorOf(f.GetRoute(f.ctx, &restockv1.GetRouteRequest{RouteId: id})))
		f.fetch("GET", path+"/policy", "").expect(t, 200, "RSTK")
		f.fetch("DELETE", path, "").expect(t, 200)
	}
}

func TestHTTPRefusesBadRequests(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.MaxMessageBytes = 1 << 10 })
	for _, c := range []struct {
		method, path, body string
		status             int
		text               string
	}{
		{"POST", "/v1/decide", "", 400, "report: is required"},
		{"POST", "/v1/decide", "{", 400, "not valid JSON: it ends too early"},
		{"POST", "/v1/decide", "{\n\"é\": 1,}", 400, "not valid JSON at line 2, column 8"},
		{"POST", "/v1/decide", "[]", 400, "the body: want an object, not a list"},
		{"POST", "/v1/decide", `{"report": {"zz": 1}}`, 400, `"field":"report.zz"`},
		{"POST", "/v1/decide", `{"report": {"custommer": "1"}}`, 400, `did you mean \"customer\"`},
		{"POST", "/v1/decide", `{"report": {"routeId": 5}}`, 400, "report.routeId: want text, not 5"},
		{"POST", "/v1/decide", `{"report": {"goods": {"diesel": true}}}`, 400, "report.goods.diesel: want a number"},
		{"POST", "/v1/decide", `{"report": {"z": 1, "z": 2}}`, 400, "report: gives a field twice"},
		{"POST", "/v1/routes/a/plans", `{"added": [{}, {"location": 1}]}`, 400, "added[1].location: want an object"},
		{"POST", "/v1/routes/a/plans", `{"stops": "a"}`, 400, "stops: want a list"},
		{"POST", "/v1/routes/a/tokens", `{"lifetime": "2h"}`, 400, "lifetime: want seconds"},
		{"PUT", "/v1/routes/a?expected_revision=1&expected_revision=2", theirRoute, 400, "is given twice"},
		{"POST", "/v1/decide", "{}{}", 400, "INVALID_REQUEST"},
		{"POST", "/v1/decide", strings.Repeat(" ", 2000), 413, "BODY_TOO_LARGE"},
		{"GET", "/v1/decide", "", 405, "NO_SUCH_CALL"},
		{"GET", "/v1/nothing", "", 404, "NO_SUCH_CALL"},
		{"PUT", "/v1/routes/a", `{"capcity": 5}`, 400, `did you mean`},
		{"PUT", "/v1/routes/a", "customers:\n  - to_depot: far\n", 400, `"field":"customers[0].to_depot"`},
		{"PUT", "/v1/routes/a", `{"capacity": "NaN", "customers": [{"to_depot": 1}]}`, 400, `"field":"capacity"`},
		{"PUT", "/v1/routes/a?expected_revison=1", theirRoute, 400, "expected_revison"},
		{"PUT", "/v1/routes/a?expected_revision=x", theirRoute, 400, "expected_revision: want a whole number"},
		{"PUT", "/v1/routes/a?expected_revision=1;", theirRoute, 400, "malformed"},
		{"PUT", "/v1/routes/%ff", theirRoute, 400, `"field":"id"`},
		{"POST", "/v1/routes", theirRoute, 400, "id: is required"},
		{"GET", "/v1/routes/a/policy?revision=-1", "", 400, `"field":"revision"`},
		{"GET", "/debug/pprof/heap", "", 404, ""},
	} {
		f.fetch(c.method, c.path, c.body).expect(t, c.status, c.text)
	}
	want(t, "list", f.listed(), "")
}

func TestHTTPTimesOutSlowClientsButNotSlowSolves(t *testing.T) {
	t.Parallel()
	solves := newHeldSolves()
	f := start(t, solves.install, func(s *setup) { s.HTTPTimeout = 500 * time.Millisecond })
	put := make(chan reply, 1)
	go func() { put <- f.fetch("PUT", "/v1/routes/held", theirRoute) }()
	receive(t, solves.started)

	for _, unfinished := range []string{"GET / HT", "POST /v1/decide HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{", ""} {
		conn := must(net.Dial("tcp", f.HTTPAddr()))
		check(t, conn.SetDeadline(time.Now().Add(patience)))
		must(io.WriteString(conn, unfinished))
		check(t, errorOf(io.ReadAll(conn)))
		conn.Close()
	}
	close(solves.release)
	receive(t, put).expect(t, 200, `"revision":1`)
}

func TestProbesPageAndOpenAPINeedNoToken(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t), func(s *setup) { s.Pprof = true })
	f.fetch("GET", "/healthz", "").expect(t, 200, "ok")
	f.fetch("GET", "/readyz", "").expect(t, 200, "ready")
	f.fetch("GET", "/metrics", "").expect(t, 200, "go_goroutines", "restock_store_up 1", "restock_store_writable 1")
	f.fetch("GET", "/", "").expect(t, 200, "<html")
	f.fetch("GET", "/debug/pprof/goroutine", "").expect(t, 200)
	f.fetch("GET", "/debug/pprof/cmdline", "").expect(t, 404)

	var document struct{ Paths map[string]map[string]any }
	check(t, json.Unmarshal([]byte(f.fetch("GET", "/openapi.json", "").body), &document))
	calls := 0
	for path, methods := range document.Paths {
		for method := range methods {
			refusal := f.fetch(strings.ToUpper(method), strings.NewReplacer("{", "", "}", "").Replace(path), "")
			refusal.expect(t, 401, "TOKEN_MISSING")
			want(t, "challenge", refusal.header.Get("WWW-Authenticate"), "Bearer")
			calls++
		}
	}
	want(t, "documented calls", calls, 15)
}
