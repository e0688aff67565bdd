package web_test

import (
	"compress/gzip"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/restockd/restock/server/web"
)

// request takes headers as pairs of name and value.
func request(method, path string, headers ...string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	web.Handler().ServeHTTP(w, r)
	return w
}

func TestEveryFileIsServedUnderAStrictPolicy(t *testing.T) {
	must(t, fs.WalkDir(os.DirFS("static"), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, ".d.ts") {
			return err
		}
		w := request(http.MethodGet, "/"+path)
		if w.Code != http.StatusOK || w.Header().Get("Content-Type") == "" {
			t.Errorf("%s: status %d, type %q", path, w.Code, w.Header().Get("Content-Type"))
		}
		policy := w.Header().Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") || strings.Contains(policy, "//") {
			t.Errorf("%s: the policy is %q", path, policy)
		}
		if again := request(http.MethodGet, "/"+path, "If-None-Match", w.Header().Get("ETag")); again.Code != http.StatusNotModified {
			t.Errorf("%s: status %d for a copy that is current", path, again.Code)
		}
		return nil
	}))
}

func TestFilesAreCompressedIfAsked(t *testing.T) {
	plain := request(http.MethodGet, "/app.js", "Accept-Encoding", "gzip;q=0")
	reader, err := gzip.NewReader(request(http.MethodGet, "/app.js", "Accept-Encoding", "br, gzip").Body)
	must(t, err)
	unpacked, err := io.ReadAll(reader)
	must(t, err)
	if string(unpacked) != plain.Body.String() {
		t.Error("the compressed file differs from the plain one")
	}
}

func TestNothingElseIsServed(t *testing.T) {
	for _, path := range []string{"/missing.js", "/policy", "/policy/", "/web.go", "/policy/types.d.ts", "/src/main.tsx"} {
		if w := request(http.MethodGet, path); w.Code != http.StatusNotFound {
			t.Errorf("GET %s: status %d", path, w.Code)
		}
	}
	if w := request(http.MethodPost, "/"); w.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST /: status %d", w.Code)
	}
}

func TestOnlyTheTileServerIsLetIn(t *testing.T) {
	for tiles, source := range map[string]string{
		"https://tiles.example.com/{z}/{x}/{y}.png?key=k": "https://tiles.example.com",
		"http://{s}.maps.example:8080/{z}/{x}/{-y}{r}":    "http://*.maps.example:8080",
		"https://tiles.example.com/map.png":               "",
		"https://tiles.example.com/{z}/{x}/{y}/{style}":   "",
		"https://a.example;script-src/{z}/{x}/{y}":        "",
		"tiles.example.com/{z}/{x}/{y}":                   "",
	} {
		handler, err := web.New(web.Options{Tiles: tiles})
		if (err == nil) != (source != "") {
			t.Errorf("%s: the error is %v", tiles, err)
		}
		if err != nil {
			continue
		}
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
		if policy := w.Header().Get("Content-Security-Policy"); !strings.Contains(policy, "img-src 'self' data: "+source+";") {
			t.Errorf("%s: the policy is %q", tiles, policy)
		}
	}
}
