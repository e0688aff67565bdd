package web_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

// markup would show, or run, if a name were ever read as HTML.
const markup = `<img src=x onerror=alert(1)><b>Tom & "Jerry"</b>`

// oddID needs escaping in an address.
const oddID = `a/b?c#d %41 <i>`

// crates has customers whose wants are known, so the best advice is plain to see: the 27
// crates need one reload, and the depot is nearly on the way from the bakery to the clinic.
const crates = `
name: Town round
unit: crates
cost_unit: km
capacity: 20
sites: [{id: depot, name: '<u>Yard</u>', location: {lat: 52.00, lon: 5.00}}]
customers:
  - {id: tom, name: '` + markup + `', location: {lat: 52.04, lon: 4.97}, to_depot: 5, to_next: 3, delivery: {fixed: 8}, pickup: {fixed: 3}}
  - {id: bakery, name: Bakery, location: {lat: 52.015, lon: 4.985}, to_depot: 2, to_next: 3, delivery: {fixed: 6}, pickup: {fixed: 2}}
  - {id: clinic, name: Clinic, location: {lat: 52.01, lon: 5.025}, to_depot: 2, to_next: 3, delivery: {fixed: 9}, pickup: {fixed: 4}}
  - {id: diner, name: Diner, location: {lat: 52.03, lon: 5.055}, to_depot: 5, delivery: {fixed: 4}, pickup: {fixed: 1}}
`

// site is the real server, behind a proxy that a test can make answer in its place.
type site struct {
	t           *testing.T
	url, direct string
	// token is a planner's, if the server asks for tokens.
	token   string
	proxy   *httptest.Server
	forward http.Handler

	mu      sync.Mutex
	instead http.HandlerFunc
	// seen holds the address of every request, and all that the server logged.
	seen bytes.Buffer
}

// What a driver's phone may meet instead of the server.
var (
	noSignal   = func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	badGateway = func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "bad gateway", http.StatusBadGateway) }
	loginPage  = func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "<html>Accept our terms</html>")
	}
	loginFirst = func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(http.StatusUnauthorized)
		_, _ = io.WriteString(w, `{"code": "unauthenticated", "message": "log in to the Wi-Fi"}`)
	}
	silence = func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	}
)

func serve(t *testing.T, configure ...func(*site, *server.Config)) *site {
	t.Helper()
	s, cfg := &site{t: t}, server.DefaultConfig()
	cfg.Listen, cfg.HTTPListen, cfg.Store = "127.0.0.1:0", "127.0.0.1:0", filepath.Join(t.TempDir(), "restock.db")
	for _, change := range configure {
		change(s, &cfg)
	}
	srv, err := server.New(t.Context(), cfg, slog.New(slog.NewTextHandler(s, &slog.HandlerOptions{Level: slog.LevelDebug})))
	must(t, err)
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context()))
	served := make(chan error)
	go func() { served <- srv.Serve(ctx) }()

	forward := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: srv.HTTPAddr()})
	forward.ErrorHandler = func(w http.ResponseWriter, r *http.Request, _ error) { badGateway(w, r) }
	forward.ErrorLog = slog.NewLogLogger(slog.DiscardHandler, slog.LevelError)
	s.forward = forward
	s.proxy = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.seen.WriteString(r.RequestURI + " " + r.Referer() + "\n")
		instead := s.instead
		s.mu.Unlock()
		if instead != nil {
			instead(w, r)
		} else {
			forward.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(func() {
		s.proxy.CloseClientConnections()
		s.proxy.Close()
		stop()
		must(t, <-served)
	})
	s.url, s.direct = s.proxy.URL, "http://"+srv.HTTPAddr()
	return s
}

func withTokens(s *site, cfg *server.Config) {
	secret := rand.Text() + rand.Text()
	cfg.AuthSecretFile = writeFile(s.t, "secret", secret)
	var err error
	s.token, err = auth.Sign([]byte(secret), auth.Grant{Fleet: "town", Role: auth.Planner}, time.Hour)
	must(s.t, err)
}

// Write takes the server's log.
func (s *site) Write(line []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.seen.Write(line)
}

func (s *site) hasSeen(text string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.Contains(s.seen.String(), text)
}

// answerInstead takes the next requests from the server, or with nil gives them back. Open streams go on.
func (s *site) answerInstead(handler http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.instead = handler
}

// cut also ends the open streams.
func (s *site) cut(handler http.HandlerFunc) {
	s.answerInstead(handler)
	s.proxy.CloseClientConnections()
}

// delayReply lets the server answer the next call of a method, and keeps that reply from the page.
// The returned function waits until there is such a reply, and gives the function that passes it on.
func (s *site) delayReply(method string) func() (deliver func()) {
	answered, delivered := make(chan struct{}), make(chan struct{})
	var taken atomic.Bool
	s.answerInstead(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "/"+method) || taken.Swap(true) {
			s.forward.ServeHTTP(w, r)
			return
		}
		reply := httptest.NewRecorder()
		s.forward.ServeHTTP(reply, r)
		close(answered)
		select {
		case <-delivered:
			maps.Copy(w.Header(), reply.Header())
			w.WriteHeader(reply.Code)
			_, _ = reply.Body.WriteTo(w)
		case <-r.Context().Done():
		}
	})
	return func() func() {
		s.t.Helper()
		select {
		case <-answered:
		case <-time.After(patience):
			s.t.Fatalf("waited in vain for a call of %s", method)
		}
		return func() { close(delivered) }
	}
}

func (s *site) send(method, path, contentType string, body []byte) []byte {
	s.t.Helper()
	r, err := http.NewRequest(method, s.direct+path, bytes.NewReader(body))
	must(s.t, err)
	r.Header.Set("Content-Type", contentType)
	if s.token != "" {
		r.Header.Set("Authorization", "Bearer "+s.token)
	}
	response, err := http.DefaultClient.Do(r)
	must(s.t, err)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s %s: %s %v", method, path, reply, err)
	}
	return reply
}

func (s *site) put(id, file string) {
	s.t.Helper()
	s.send(http.MethodPut, "/v1/routes/"+url.PathEscape(id), "application/yaml", []byte(file))
}

func call[Reply proto.Message](s *site, method string, request proto.Message, reply Reply) Reply {
	s.t.Helper()
	body, err := proto.Marshal(request)
	must(s.t, err)
	must(s.t, proto.Unmarshal(s.send(http.MethodPost, "/restock.v1."+method, "application/proto", body), reply))
	return reply
}

func (s *site) route(id string) *restockv1.Route {
	s.t.Helper()
	return call(s, "RouteService/GetRoute", &restockv1.GetRouteRequest{RouteId: id}, &restockv1.GetRouteResponse{}).Route
}

// record adds events to a route's day of today.
func (s *site) record(routeID string, events ...*restockv1.Event) {
	s.t.Helper()
	request := &restockv1.RecordEventsRequest{RouteId: routeID, Date: time.Now().Format(time.DateOnly), Events: events}
	call(s, "DayService/RecordEvents", request, &restockv1.RecordEventsResponse{})
}

// day is a route's one day in the journal.
func (s *site) day(routeID string) *restockv1.Day {
	s.t.Helper()
	days := call(s, "DayService/ListDays", &restockv1.ListDaysRequest{RouteId: routeID}, &restockv1.ListDaysResponse{}).Days
	if len(days) != 1 {
		s.t.Fatalf("the journal has %d days of %s", len(days), routeID)
	}
	return days[0]
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

var quote = strconv.Quote
