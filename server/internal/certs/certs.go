// Package certs serves TLS from files that may be renewed while the server runs.
package certs

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// recheckEvery spares the disk when a whole fleet connects at once.
const recheckEvery = 200 * time.Millisecond

// Files names PEM files. With a ClientCA, every client must show a certificate that it signed.
type Files struct {
	Cert, Key, ClientCA string
}

// Reloader gives each handshake the newest sound contents of the files.
type Reloader struct {
	files Files
	log   *slog.Logger

	mu          sync.Mutex
	checked     time.Time
	contents    [][]byte
	config      *tls.Config
	lastProblem string
}

// Load reads the files, which must be sound now.
func Load(files Files, log *slog.Logger) (*Reloader, error) {
	r := &Reloader{files: files, log: log, checked: time.Now()}
	if _, err := r.reload(); err != nil {
		return nil, err
	}
	return r, nil
}

// Config returns a configuration for a listener that speaks these protocols.
func (r *Reloader) Config(protocols ...string) *tls.Config {
	// A connection keeps its configuration, so they share one until the files change.
	type copied struct{ from, config *tls.Config }
	var latest atomic.Pointer[copied]
	latest.Store(new(copied))
	return &tls.Config{
		MinVersion: tls.VersionTLS12,
		NextProtos: protocols,
		GetConfigForClient: func(*tls.ClientHelloInfo) (*tls.Config, error) {
			shared := latest.Load()
			if current := r.current(); shared.from != current {
				shared = &copied{current, current.Clone()}
				shared.config.NextProtos = protocols
				latest.Store(shared)
			}
			return shared.config, nil
		},
	}
}

func (r *Reloader) current() *tls.Config {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.checked) < recheckEvery {
		return r.config
	}
	r.checked = time.Now()
	changed, err := r.reload()
	switch {
	case err == nil:
		r.lastProblem = ""
	case err.Error() != r.lastProblem:
		r.lastProblem = err.Error()
		r.log.Warn("keeping the old certificates", "error", err)
	}
	if changed {
		r.log.Info("certificates reloaded", "expires", r.config.Certificates[0].Leaf.NotAfter)
	}
	return r.config
}

// reload records the contents only once they have loaded, so a renewal caught
// half written is tried again.
func (r *Reloader) reload() (changed bool, err error) {
	paths := []string{r.files.Cert, r.files.Key}
	if r.files.ClientCA != "" {
		paths = append(paths, r.files.ClientCA)
	}
	contents := make([][]byte, len(paths))
	for i, path := range paths {
		if contents[i], err = os.ReadFile(path); err != nil {
			return false, fmt.Errorf("read the TLS files: %w", err)
		}
	}
	if slices.EqualFunc(contents, r.contents, bytes.Equal) {
		return false, nil
	}
	pair, err := tls.X509KeyPair(contents[0], contents[1])
	if err != nil {
		return false, fmt.Errorf("load %s and %s: %w", r.files.Cert, r.files.Key, err)
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{pair}}
	if r.files.ClientCA != "" {
		config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
		if !config.ClientCAs.AppendCertsFromPEM(contents[2]) {
			return false, fmt.Errorf("%s holds no PEM certificate", r.files.ClientCA)
		}
	}
	r.config, r.contents = config, contents
	return true, nil
}
