package web_test

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/server"
)

// markup would show, or run, if a name were ever read as HTML.
const markup = `<img src=x onerror=alert(1)><b>Tom & "Jerry"</b></script>`

// oddID needs escaping in an address.
const oddID = `a/b?c#d %41 <i>`

// fixed has customers whose wants are known, so the best decisions are plain to see.
// With fewer than 4 on board after the first, only a restock avoids a trip back.
const fixed = `
id: '` + oddID + `'
name: '` + markup + `'
unit: <u>t</u>
capacity: 10
sites: [{id: depot, name: '<h1>Yard</h1>'}]
customers:
  - {name: '` + markup + `', to_depot: 10, to_next: 1, delivery: {fixed: 3}, pickup: {fixed: 2}}
  - {name: Last, to_depot: 10, delivery: {fixed: 4}, pickup: {fixed: 1}}
`

const bins = `
name: Bins
unit: kg
capacity: 9000
customers:
  - {to_depot: 10, to_next: 1, pickup: {fixed: 3000}}
  - {to_depot: 10, to_next: 1, pickup: {fixed: 3000}}
  - {to_depot: 10, pickup: {fixed: 2000}}
`

type linkState int32

const (
	up linkState = iota
	cut
	silent
)

// site is the real server, behind a link that a test can break for the API's calls.
type site struct {
	t     *testing.T
	url   string
	token string
	link  atomic.Int32
}

func serve(t *testing.T, configure ...func(*server.Config)) *site {
	t.Helper()
	cfg := server.DefaultConfig()
	cfg.Listen, cfg.HTTPListen, cfg.Store = "127.0.0.1:0", "127.0.0.1:0", filepath.Join(t.TempDir(), "restock.db")
	for _, change := range configure {
		change(&cfg)
	}
	srv, err := server.New(t.Context(), cfg, slog.New(slog.DiscardHandler))
	must(t, err)
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context()))
	served := make(chan error)
	go func() { served <- srv.Serve(ctx) }()

	s := &site{t: t}
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: srv.HTTPAddr()})
	link := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch state := linkState(s.link.Load()); {
		case state == up || !strings.HasPrefix(r.URL.Path, "/v1/"):
			proxy.ServeHTTP(w, r)
		case state == silent:
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		default:
			panic(http.ErrAbortHandler)
		}
	}))
	t.Cleanup(func() {
		link.Close()
		stop()
		must(t, <-served)
	})
	s.url = link.URL
	return s
}

func (s *site) setLink(state linkState) { s.link.Store(int32(state)) }

func (s *site) put(id, file string) {
	s.t.Helper()
	r, err := http.NewRequest(http.MethodPut, s.url+"/v1/routes/"+url.PathEscape(id), strings.NewReader(file))
	must(s.t, err)
	r.Header.Set("Content-Type", "application/yaml")
	if s.token != "" {
		r.Header.Set("Authorization", "Bearer "+s.token)
	}
	response, err := http.DefaultClient.Do(r)
	must(s.t, err)
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		s.t.Fatalf("put %s: %s", id, body)
	}
}

func (s *site) putExamples() {
	s.t.Helper()
	for _, id := range []string{"paper", "gas-cylinders", "hotel-linen"} {
		file, err := examples.FS.ReadFile(id + ".yaml")
		must(s.t, err)
		s.put(id, string(file))
	}
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}
