//go:build unix

package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/test/testenv"
)

func TestSameAnswersAfterSIGKILL(t *testing.T) {
	t.Parallel()
	const day = "depot\n1 2 2\n2 0.5 1\n3 1 0.2\n4 3 -0.4\n5 -2.75 2\n6 -1 -1\n7 2 3\n8 0.5 0.5\n"
	store := newFile(t)
	s := serve(t, store)
	s.cli("", "routes", "put", filepath.Join(testenv.Root(t), "examples", "paper.yaml"))
	before := s.cli(day, "drive", "--route", "paper", "--json")
	if strings.Count(before, `"revision":1,`) != 9 || !strings.Contains(before, "ACTION_FINISH") {
		t.Fatalf("that is not a whole day:\n%s", before)
	}
	s.Kill()
	if after := serve(t, store).cli(day, "drive", "--route", "paper", "--json"); after != before {
		t.Errorf("before:\n%s\nafter:\n%s", before, after)
	}
}
