package node_test

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/test/testenv"
)

func TestExampleAgainstTheBinary(t *testing.T) {
	node := testenv.Tool(t, "node")
	if _, err := os.Stat("node_modules"); err != nil {
		testenv.Missing(t, "the example's packages are not installed: run make examples/node/node_modules")
	}
	env := append(os.Environ(), "RESTOCK_SERVER="+serve(t), "RESTOCK_TOKEN=", "RESTOCK_TLS=")

	for script, want := range map[string][]string{
		"day.js":          {"depot: ACTION_START", "go to hostel, deliver", "spa: ACTION_", "the same answers offline"},
		"vectors.test.js": {"# fail 0", "# skipped 0"},
		"server.test.js":  {"# pass 2", "# skipped 0"},
	} {
		t.Run(script, func(t *testing.T) {
			cmd := exec.CommandContext(t.Context(), node, "--test-reporter=tap", script)
			cmd.Env = env
			output, err := cmd.CombinedOutput()
			for _, line := range want {
				if err != nil || !strings.Contains(string(output), line) {
					t.Fatalf("want %q and no error, got %v:\n%s", line, err, output)
				}
			}
		})
	}
}

// serve starts the binary for the length of the test, and returns its gRPC address.
func serve(t *testing.T) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Binary(t), "serve", "--log-format=json",
		"--listen=127.0.0.1:0", "--http-listen=", "--store="+filepath.Join(t.TempDir(), "restock.db"))
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	for lines := bufio.NewScanner(log); lines.Scan(); t.Log(lines.Text()) {
		var entry struct{ Msg, GRPC string }
		if json.Unmarshal(lines.Bytes(), &entry) == nil && entry.Msg == "listening" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return entry.GRPC
		}
	}
	t.Fatal("the server ended before it listened")
	return ""
}
