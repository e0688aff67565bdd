package routedir

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/restockd/restock/internal/routefile"
)

func write(t *testing.T, dir string, capacity int, ids ...string) []string {
	t.Helper()
	var files []File
	for _, id := range ids {
		files = append(files, File{id, fmt.Appendf(nil, "id: %q\ncapacity: %d\n", id, capacity)})
	}
	paths, err := Write(dir, ".yaml", files)
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// contents maps the names in a folder to what they hold.
func contents(t *testing.T, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
		all[entry.Name()] = string(data)
	}
	return all
}

func TestEachIDGetsAFileOfItsOwnInside(t *testing.T) {
	ids := []string{"north", "North", "NORTH", "../north", "a/b", `a\b`, "a_b", "/abs", "..", ".", ".hidden", "-rf", "C:x", "nul", "COM1.x",
		"é", "e\u0301", "東", "西", "x.", strings.Repeat("y", 120) + "1", strings.Repeat("y", 120) + "2"}
	dir := filepath.Join(t.TempDir(), "new", "routes")
	paths := write(t, dir, 1, ids...)
	seen := map[string]bool{}
	for i, path := range paths {
		name := strings.ToLower(filepath.Base(path))
		if filepath.Dir(path) != dir || seen[name] || deviceName.MatchString(name) || strings.ContainsAny(name[:1], ".-") {
			t.Errorf("%q was written to %s", ids[i], path)
		}
		seen[name] = true
		if route, err := routefile.Read(path); err != nil || route.Id != ids[i] {
			t.Errorf("%s holds %v, %v", path, route, err)
		}
	}
	equal(t, filepath.Base(paths[0]), "north.yaml")

	// A later import, in any order, finds the same files again.
	slices.Reverse(ids)
	slices.Reverse(paths)
	equal(t, write(t, dir, 2, ids...), paths)
	for name, content := range contents(t, dir) {
		if !strings.HasSuffix(content, "capacity: 2\n") {
			t.Errorf("%s was left behind", name)
		}
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	notes := filepath.Join(t.TempDir(), "North.yaml")
	equal(t, os.WriteFile(notes, []byte("my: notes"), 0o600), nil)
	paths := write(t, filepath.Dir(notes), 1, "north")
	if strings.EqualFold(paths[0], notes) || contents(t, filepath.Dir(notes))["North.yaml"] != "my: notes" {
		t.Errorf("written to %s", paths[0])
	}
}

func TestAFailureHalfWayPutsEverythingBack(t *testing.T) {
	dir, stage := t.TempDir(), t.TempDir()
	old := write(t, dir, 1, "old")[0]
	before := contents(t, dir)
	for i := range 2 { // the third staged file is missing
		if err := os.WriteFile(staged(stage, "new", i), []byte("changed"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	err := commit(stage, []string{old, filepath.Join(dir, "added.yaml"), filepath.Join(dir, "third.yaml")})
	if err == nil || !strings.Contains(err.Error(), "third.yaml") {
		t.Errorf("got %v; want an error that names third.yaml", err)
	}
	equal(t, contents(t, dir), before)
}

func FuzzStems(f *testing.F) {
	f.Add("../a")
	f.Add("aux.b")
	f.Fuzz(func(t *testing.T, id string) {
		for _, stem := range stems(id) {
			if !filepath.IsLocal(stem) || unsafeRun.MatchString(stem) || stem[0] == '.' || deviceName.MatchString(stem) || len(stem) > 200 {
				t.Errorf("%q gives %q", id, stem)
			}
		}
	})
}

func equal(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
