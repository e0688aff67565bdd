package web

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"regexp"
	"sync"
	"time"
)

// Package mime would ask the host, and some Windows registries call .js plain text.
var contentTypes = map[string]string{
	".css":         "text/css; charset=utf-8",
	".html":        "text/html; charset=utf-8",
	".js":          "text/javascript; charset=utf-8",
	".json":        "application/json",
	".png":         "image/png",
	".svg":         "image/svg+xml",
	".txt":         "text/plain; charset=utf-8",
	".webmanifest": "application/manifest+json",
}

var acceptsGzip = regexp.MustCompile(`\bgzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))`)

// file is served compressed where it can be, since drivers fetch it over a phone's link.
type file struct {
	contentType string
	hash        [sha256.Size]byte
	content     []byte
	compressed  func() []byte
}

func newFile(extension string, content []byte) *file {
	return &file{contentTypes[extension], sha256.Sum256(content), content, sync.OnceValue(func() []byte {
		var buffer bytes.Buffer
		writer := gzip.NewWriter(&buffer)
		// A buffer takes every write.
		_, _ = writer.Write(content)
		_ = writer.Close()
		return buffer.Bytes()
	})}
}

func (f *file) serve(w http.ResponseWriter, r *http.Request) {
	header, content, variant := w.Header(), f.content, ""
	if acceptsGzip.MatchString(r.Header.Get("Accept-Encoding")) {
		header.Set("Content-Encoding", "gzip")
		content, variant = f.compressed(), "-gzip"
	}
	header.Set("Content-Type", f.contentType)
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%x%s"`, f.hash, variant))
	header.Add("Vary", "Accept-Encoding")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
}
