//go:build unix

package e2e

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

func TestBench(t *testing.T) {
	t.Parallel()
	s := serve(t, newFile(t))
	s.benchFails(1, "no routes")
	s.put(paper(t))
	s.put(marked("a", 5))

	var result struct {
		Vehicles, Decisions int
		Rate                float64            `json:"decisions_per_second"`
		Latency             map[string]float64 `json:"latency_seconds"`
	}
	must(t, json.Unmarshal([]byte(s.cli("", "bench", "--vehicles=4", "--reports=600", "--json")), &result))
	if result.Vehicles != 4 || result.Decisions != 600 || result.Rate <= 0 || result.Latency["p50"] <= 0 || result.Latency["max"] < result.Latency["p99"] {
		t.Errorf("got %+v", result)
	}
	if text := s.cli("", "bench", "--route=paper", "--vehicles=2", "--rate=1000", "--reports=20"); !strings.Contains(text, "Decisions  20 in") {
		t.Errorf("got:\n%s", text)
	}
	for _, name := range []string{"dairy", "split-body", "two-goods-one-hold", "tanker"} {
		s.cli("", "routes", "put", filepath.Join(testenv.Root(t), "solver", "testdata", "products", name+".json"))
		s.cli("", "bench", "--route="+name, "--vehicles=1", "--reports=300")
	}
	s.benchFails(1, `no route "nowhere"`, "--route=nowhere")
	for _, flag := range []string{"--vehicles=0", "--vehicles=1000000", "--duration=0", "--duration=24h", "--rate=NaN", "--reports=-1"} {
		name, _, _ := strings.Cut(flag, "=")
		s.benchFails(2, name, flag)
	}

	limited := serve(t, newFile(t), "--max-streams=2")
	limited.put(marked("a", 5))
	limited.benchFails(1, "connect vehicle", "--vehicles=3")
}

func (s server) benchFails(status int, want string, flags ...string) {
	s.t.Helper()
	cmd := child.Command(testenv.Binary(s.t), append([]string{"bench", "--server", s.GRPC}, flags...)...)
	if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != status || !strings.Contains(string(output), want) {
		s.t.Errorf("bench %v: %v, want status %d and %q:\n%s", flags, cmd.ProcessState, status, want, output)
	}
}
