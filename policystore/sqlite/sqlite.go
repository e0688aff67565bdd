// Package sqlite is the embedded store: one file, and no other program to run.
//
// Several processes on one machine may share the file. It must be on a local disk,
// because SQLite's write-ahead log does not work over a network file system.
package sqlite

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/adrg/xdg"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sqlstore"
)

//go:embed migrations
var migrations embed.FS

// DefaultPath returns restock/restock.db in the user's data folder.
func DefaultPath() (string, error) {
	// Without a home the library falls back on the root folder.
	if _, err := os.UserHomeDir(); err != nil && !filepath.IsAbs(os.Getenv("XDG_DATA_HOME")) {
		return "", fmt.Errorf("find the user's data folder: %w", err)
	}
	xdg.Reload()
	return filepath.Join(xdg.DataHome, "restock", "restock.db"), nil
}

// Open opens the store in a file, which it creates or migrates as needed. The path
// is only ever a path: ":memory:", "?" and "%" have no special meaning. The store is
// a [policystore.Database].
func Open(ctx context.Context, path string) (policystore.Store, error) {
	if path == "" {
		return nil, errors.New("open the store: the path is empty")
	}
	store, err := open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("open the store %s: %w", path, err)
	}
	return store, nil
}

func open(ctx context.Context, path string) (policystore.Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if err := create(path); err != nil {
		return nil, err
	}
	store, err := openFile(ctx, path, false)
	// On a read-only disk SQLite cannot make the log that it needs even for reading. If
	// there is none, no process has the file open, and it can be read as it stands.
	if code := resultCode(err); code == sqlite3.SQLITE_READONLY || code == sqlite3.SQLITE_CANTOPEN {
		if _, noLog := os.Stat(path + "-wal"); errors.Is(noLog, fs.ErrNotExist) {
			return openFile(ctx, path, true)
		}
	}
	return store, err
}

func openFile(ctx context.Context, path string, immutable bool) (policystore.Store, error) {
	d, err := connect(ctx, path, immutable)
	if err != nil {
		return nil, err
	}
	format, err := d.install(ctx)
	if err != nil {
		_ = d.Close()
		return nil, err
	}
	return sqlstore.New(d, format), nil
}

// create makes the file private, which SQLite would not. It never opens an existing
// one: closing that would drop the locks of the whole process.
func create(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		return file.Close()
	}
	if info, statErr := os.Stat(path); statErr == nil && !info.Mode().IsRegular() {
		return errors.New("it is a folder or a device, and the store is a file")
	}
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}
