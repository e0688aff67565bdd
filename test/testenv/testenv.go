// Package testenv finds what some tests need beyond Go itself. Where a thing is
// missing the test is skipped with the reason; with RESTOCK_CI=1 it fails instead,
// so that CI cannot pass by skipping.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root returns the repository's top folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("there is no go.mod above the working directory")
		}
		dir = parent
	}
}

// Shared returns the folder of reference data: $RESTOCK_SHARED, or ../shared
// beside the repository.
func Shared(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("RESTOCK_SHARED")
	if dir == "" {
		dir = filepath.Join(filepath.Dir(Root(t)), "shared")
	}
	if _, err := os.Stat(dir); err != nil {
		Missing(t, "the reference data is missing: %v", err)
	}
	return dir
}

// Tool returns the path of a program in the repository's bin/tools or on PATH.
func Tool(t testing.TB, name string) string {
	t.Helper()
	if path, err := exec.LookPath(filepath.Join(Root(t), "bin", "tools", name)); err == nil {
		return path
	}
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "%s is not installed", name)
	}
	return path
}

// Missing skips the test for want of something, or fails it in CI.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("RESTOCK_CI") == "1" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}
