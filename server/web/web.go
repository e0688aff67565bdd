// Package web is the driver's app and the dispatcher's desk, built into the binary.
// Their source is in src, and "make generate" bundles it into static. They call
// nothing but the public API.
package web

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"sync"
)

//go:embed static
var static embed.FS

// Options are the operator's choices for the page.
type Options struct {
	// Tiles is the address of map tiles, such as "https://tiles.example.com/{z}/{x}/{y}.png".
	// Without it, maps have a plain background and the page makes no outside request.
	Tiles string
	// TileCredit is the text that the tiles' owner wants shown on the map.
	TileCredit string
}

// Handler serves the page at "/" and its files beside it. They hold no data, so
// they need no token.
func Handler() http.Handler {
	return handler(Options{}, "")
}

// New is [Handler] with options.
func New(options Options) (http.Handler, error) {
	origin, err := tileOrigin(options.Tiles)
	if err != nil {
		return nil, err
	}
	return handler(options, origin), nil
}

func handler(options Options, tileOrigin string) http.Handler {
	// Strings always marshal.
	settings, _ := json.Marshal(map[string]string{"tiles": options.Tiles, "tileCredit": options.TileCredit})
	settingsFile, policy := newFile(".json", settings), contentSecurityPolicy(tileOrigin)

	mux := http.NewServeMux()
	mux.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) {
		found := staticFiles()[r.URL.Path]
		if r.URL.Path == "/settings.json" {
			found = settingsFile
		}
		if found == nil {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		found.serve(w, r)
	})
	return mux
}

// Under Trusted Types the browser takes no string as markup unless src/trusted.ts
// passes it, so a name cannot become an element even by a mistake of ours.
func contentSecurityPolicy(tileOrigin string) string {
	return fmt.Sprintf("default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: %s; "+
		"connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "+
		"require-trusted-types-for 'script'; trusted-types default", tileOrigin)
}

// staticFiles are the embedded files, by their path in a URL.
var staticFiles = sync.OnceValue(func() map[string]*file {
	files := map[string]*file{}
	// An embedded folder always reads.
	_ = fs.WalkDir(static, "static", func(name string, _ fs.DirEntry, _ error) error {
		if extension := path.Ext(name); contentTypes[extension] != "" {
			content, _ := static.ReadFile(name)
			files[name[len("static"):]] = newFile(extension, content)
		}
		return nil
	})
	files["/"] = files["/index.html"]
	return files
})
