package client

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver/policy"
)

// shelfLife is how long a replaced copy is kept: the server's default retention.
const shelfLife = 7 * 24 * time.Hour

var errNoCopy = errors.New("no copy of the policy is kept")

// shelf keeps one route's policies on disk: a plain policy file for each revision,
// and a file that says which of them was the latest when it was fetched.
type shelf struct {
	routeID string
	dir     string
}

// shelfFor names the folder by a hash, so that no id can leave root, or meet another
// on a file system that ignores case.
func shelfFor(root, routeID string) shelf {
	sum := sha256.Sum256([]byte(routeID))
	return shelf{routeID, filepath.Join(root, hex.EncodeToString(sum[:16]))}
}

func (s shelf) latestPath() string { return filepath.Join(s.dir, "latest") }

func (s shelf) policyPath(revision uint32) string {
	return filepath.Join(s.dir, fmt.Sprintf("%d.policy", revision))
}

func (s shelf) save(stored *StoredPolicy) error {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return err
	}
	if err := textfile.WriteFile(s.policyPath(stored.Revision), stored.File, 0o600); err != nil {
		return err
	}
	if stored.Revision != stored.LatestRevision {
		return nil
	}
	if err := textfile.WriteFile(s.latestPath(), fmt.Appendln(nil, stored.Revision), 0o600); err != nil {
		return err
	}
	s.sweep()
	return nil
}

// sweep removes what has not been written for long. What it misses costs only space.
func (s shelf) sweep() {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > shelfLife {
			_ = os.Remove(filepath.Join(s.dir, entry.Name()))
		}
	}
}

// forgetLatest keeps new days from starting on a deleted route. A day under way
// names its revision, and can still resume.
func (s shelf) forgetLatest() { _ = os.Remove(s.latestPath()) }

// disown does the same if the latest is a policy that the server turns out not to have.
func (s shelf) disown(gone *StoredPolicy) {
	if latest, err := s.load(0); err == nil && latest.Revision == gone.Revision && latest.Policy.ID() == gone.Policy.ID() {
		s.forgetLatest()
	}
}

// load reads a copy. If the latest is damaged, an older one is no substitute: it
// describes a route that is known to have changed.
func (s shelf) load(revision uint32) (*StoredPolicy, error) {
	latest := s.latest()
	if revision == 0 {
		revision = latest
	}
	path := s.policyPath(revision)
	file, err := textfile.ReadFile(path, policy.MaxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errNoCopy
	} else if err != nil {
		return nil, err
	}
	decoded, err := policy.Decode(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if id := decoded.Outline().RouteId; id != s.routeID {
		return nil, fmt.Errorf("%s: is the policy of route %q", path, id)
	}
	return &StoredPolicy{Policy: decoded, File: file, Revision: revision, LatestRevision: max(latest, revision)}, nil
}

// latest returns 0, which no revision is, if the latest is not known.
func (s shelf) latest() uint32 {
	text, _ := textfile.ReadFile(s.latestPath(), 16)
	revision, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 32)
	if err != nil {
		return 0
	}
	return uint32(revision)
}
