package compat

import (
	"bufio"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/restockd/restock/test/testenv"
)

func TestAWatchPrintsNoHeartbeat(t *testing.T) {
	t.Parallel()
	watches := func(t *testing.T, watcher program) {
		server := today(t).serve("--keepalive", "1s")
		watch := watcher.command("routes", "watch", "--server", server.GRPC)
		output, err := watch.StdoutPipe()
		must(t, err)
		watch.Stderr = watch.Stdout
		must(t, watch.Start())
		defer func() { _, _ = watch.Process.Kill(), watch.Wait() }()
		printed := bufio.NewScanner(output)
		printed.Scan()
		time.Sleep(1500 * time.Millisecond) // three heartbeats
		today(t).run("", "routes", "put", filepath.Join(testenv.Root(t), "examples", "paper.yaml"), "--server", server.GRPC)
		if printed.Scan(); !strings.HasPrefix(printed.Text(), "paper: revision 1") {
			t.Errorf("after the snapshot came %q", printed.Text())
		}
	}
	t.Run("today", func(t *testing.T) {
		t.Parallel()
		watches(t, today(t))
	})
	eachRelease(t, func(t *testing.T, r release) { watches(t, r.program(t)) })
}
