package drive

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/routes"
	"github.com/restockd/restock/server"
)

// session is a command that runs while a test types at it.
type session struct {
	t      *testing.T
	in     *io.PipeWriter
	out    *bufio.Scanner
	status func() int
}

func startSession(ctx context.Context, t *testing.T, args ...string) *session {
	stdin, in := io.Pipe()
	out, stdout := io.Pipe()
	root := cli.NewRoot(NewDriveCommand(), routes.NewCommand())
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stdout)
	ended := make(chan int, 1)
	go func() {
		defer stdout.Close()
		ended <- cli.Execute(ctx, root)
	}()
	s := &session{t, in, bufio.NewScanner(out), sync.OnceValue(func() int {
		in.Close()
		_, _ = io.Copy(io.Discard, out)
		return <-ended
	})}
	t.Cleanup(func() { s.status() })
	return s
}

// expect types the input, and checks that each of the next lines holds its text.
func (s *session) expect(input string, lines ...string) {
	s.t.Helper()
	if input != "" {
		go fmt.Fprint(s.in, input)
	}
	for _, want := range lines {
		if !s.out.Scan() || !strings.Contains(s.out.Text(), want) {
			s.t.Fatalf("after %.60q: got %s, want %s", input, s.out.Text(), want)
		}
	}
}

// sessionServer points commands at a real server, and returns how to change its
// route "r" and how to stop it.
func sessionServer(t *testing.T) (put func(capacity int), stop func()) {
	config := server.DefaultConfig()
	config.Listen, config.HTTPListen, config.Store = "127.0.0.1:0", "", filepath.Join(t.TempDir(), "restock.db")
	ctx, cancel := context.WithCancel(t.Context())
	srv, err := server.New(ctx, config, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = srv.Serve(ctx) })
	stop = func() {
		cancel()
		serving.Wait()
	}
	t.Cleanup(stop)
	t.Setenv("RESTOCK_SERVER", srv.Addr())
	t.Setenv("RESTOCK_ANSWER_TIMEOUT", "1m")
	return func(capacity int) {
		putting := startSession(ctx, t, "routes", "put", "-")
		fmt.Fprintf(putting.in, "{id: r, capacity: %d, customers: [{id: é, to_depot: 1, delivery: {fixed: 1}}]}", capacity)
		if status := putting.status(); status != 0 {
			t.Fatalf("put: exit status %d", status)
		}
	}, stop
}

func TestDriveTakesANewRevisionOnlyAtTheDepot(t *testing.T) {
	put, stop := sessionServer(t)
	put(5)
	drive := startSession(t.Context(), t, "drive", "--route=r", "--json")
	pinned := startSession(t.Context(), t, "drive", "--route=r", "--json", "--revision=1")
	drive.expect("depot\n", `"revision":1,"latest_revision":1`)
	put(7)
	drive.expect("é 1 1\ndepot\né 6 1\n", `"revision":1,"latest_revision":2`, `"revision":2,`, `"revision":2,`)
	pinned.expect("depot\n", `"revision":1,"latest_revision":2`)

	startSession(t.Context(), t, "routes", "delete", "r").expect("", "r: deleted")
	drive.expect("depot\né 1 1\n", "ROUTE_NOT_FOUND", `"revision":2,"latest_revision":0`)
	stop()
	drive.expect("é 1 1\né 2 2\n", "warning: answering offline from revision 2", `"revision":2,`, `"revision":2,`)
}

func TestDriveReadsWhatWindowsPipes(t *testing.T) {
	put, _ := sessionServer(t)
	put(5)
	text := "depot\r\n" + strings.Repeat("x", 2*maxLineBytes) + "\r\né \u22121 1\r\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, input := range []string{"\uFEFF" + text, utf16} {
		drive := startSession(t.Context(), t, "drive", "--route=r", "--json")
		drive.expect(input, "ACTION_START", "the line is longer than", `"owed":1,`)
		if status := drive.status(); status != cli.ExitFailure {
			t.Errorf("exit status %d after a bad line", status)
		}
	}
}

func TestASignalEndsAWatchWellAndADriveAtOnce(t *testing.T) {
	put, _ := sessionServer(t)
	put(5)
	ctx, signal := context.WithCancel(t.Context())
	watch, drive := startSession(ctx, t, "routes", "watch"), startSession(ctx, t, "drive", "--route=r")
	watch.expect("", "r: revision 1,", "Up to date")
	drive.expect("depot\n", "Leave the depot with 5, then go to customer é.")
	put(7)
	watch.expect("", "r: revision 2,")

	signal()
	drive.expect("", "restock: interrupted")
	if status := watch.status(); status != 0 {
		t.Errorf("watch: exit status %d", status)
	}
}
