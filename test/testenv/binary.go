package testenv

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
)

var built struct {
	once sync.Once
	path string
	err  error
}

// Binary returns the path of restock: $RESTOCK_BINARY, or else a build of this
// checkout, made once for the calling package.
func Binary(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("RESTOCK_BINARY"); path != "" {
		if _, err := os.Stat(path); err != nil || !filepath.IsAbs(path) {
			t.Fatalf("RESTOCK_BINARY must be the absolute path of a file, not %q", path)
		}
		return path
	}
	root, compiler := Root(t), Tool(t, "go")
	built.once.Do(func() { built.path, built.err = build(compiler, root) })
	if built.err != nil {
		t.Fatal(built.err)
	}
	return built.path
}

// build keeps its output under bin, where the next run finds it up to date. Each
// package has its own, because go test runs packages side by side.
func build(compiler, root string) (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	pkg, err := filepath.Rel(root, dir)
	if err != nil {
		return "", err
	}
	path := filepath.Join(root, "bin", "test", pkg, "restock")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	cmd := exec.Command(compiler, "build", "-buildvcs=false", "-o", path, "./cmd/restock")
	cmd.Dir = root
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("build restock: %w\n%s", err, output)
	}
	return path, dependOnSources(root)
}

// dependOnSources lists the source folders. go test notes what a test reads, and
// would otherwise replay a cached result after the program had changed.
func dependOnSources(root string) error {
	return filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "dist", "node_modules"}, entry.Name()) {
			return filepath.SkipDir
		}
		return err
	})
}
