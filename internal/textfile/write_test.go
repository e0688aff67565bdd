package textfile

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestWriteFileReplacesWhatALinkPointsTo(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links and modes differ on Windows")
	}
	t.Chdir(t.TempDir())
	if err := WriteFile("real", []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("real", "link"); err != nil {
		t.Fatal(err)
	}
	if err := WriteFile("link", []byte("new"), 0o666); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile("real")
	info, _ := os.Stat("real")
	entries, _ := os.ReadDir(".")
	if string(data) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 {
		t.Errorf("got %q with mode %v among %v", data, info.Mode(), entries)
	}
}

func TestWriteFileNamesTheFileThatWasAskedFor(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := WriteFile("missing/out", nil, 0o600); err == nil || !strings.HasPrefix(err.Error(), "write missing/out: ") {
		t.Errorf("got %v", err)
	}
}

func TestReadFileHasALimit(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := WriteFile("five", []byte("12345"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile("five", 5); err != nil || string(data) != "12345" {
		t.Errorf("at the limit: got %q, %v", data, err)
	}
	if _, err := ReadFile("five", 4); err == nil || !strings.Contains(err.Error(), "limit of 4 bytes") {
		t.Errorf("past the limit: got %v", err)
	}
}
