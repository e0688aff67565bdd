package compat

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

var record = flag.String("record", "", "write the baselines of this released `commit`")

// release is a released commit, and the name of its folder of baselines.
type release string

func (r release) path(parts ...string) string {
	return filepath.Join(append([]string{"testdata", string(r)}, parts...)...)
}

func (r release) recording() bool { return *record == string(r) }

func eachRelease(t *testing.T, test func(*testing.T, release)) {
	t.Helper()
	folders, err := os.ReadDir("testdata")
	must(t, err)
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			t.Parallel()
			test(t, release(folder.Name()))
		})
	}
}

var builds sync.Map // A release's func() ([]byte, error), which builds it once.

// program builds the release from its commit. A checkout may lack the commit even
// in CI, and the baselines then stand in for it.
func (r release) program(t *testing.T) program {
	t.Helper()
	root := testenv.Root(t)
	if exec.Command("git", "-C", root, "cat-file", "-e", string(r)+"^{commit}").Run() != nil {
		t.Skipf("this checkout does not have the commit %s", r)
	}
	binary := filepath.Join(root, "bin", "released", string(r), "restock")
	testenv.Tool(t, "bash")
	build, _ := builds.LoadOrStore(r, sync.OnceValues(exec.Command("bash", "checkout.sh", string(r), "build").CombinedOutput))
	if output, err := build.(func() ([]byte, error))(); err != nil {
		t.Fatalf("build %s: %v\n%s", r, err, output)
	}
	return program{t, binary}
}

// program is a restock binary.
type program struct {
	t    *testing.T
	path string
}

func today(t *testing.T) program { return program{t, testenv.Binary(t)} }

func (p program) command(args ...string) *exec.Cmd {
	cmd := child.Command(p.path, args...)
	cmd.Env = append(cmd.Env, "HOME="+p.t.TempDir())
	return cmd
}

// run returns the standard output of a command that must succeed.
func (p program) run(input string, args ...string) string {
	p.t.Helper()
	cmd := p.command(args...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		p.t.Fatalf("restock %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(output)
}

func (p program) serve(flags ...string) *child.Server {
	p.t.Helper()
	server, err := child.Serve(p.path, filepath.Join(p.t.TempDir(), "restock.db"), flags...)
	must(p.t, err)
	p.t.Cleanup(server.Kill)
	return server
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o644))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
