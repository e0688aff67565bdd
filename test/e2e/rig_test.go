//go:build unix

package e2e

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

// patience bounds every wait. It is long, because a busy machine is no failure.
const patience = 45 * time.Second

// server is a running restock, with a client connected to it.
type server struct {
	*child.Server
	*client.Client
	t *testing.T
}

func serve(t *testing.T, store string, flags ...string) server {
	t.Helper()
	process, err := child.Serve(testenv.Binary(t), store, flags...)
	must(t, err)
	t.Cleanup(func() {
		process.Kill()
		if t.Failed() {
			log := process.Log()
			t.Logf("the log of %s ends:\n%s", process.GRPC, log[max(len(log)-1500, 0):])
		}
	})
	return server{process, connect(t, process.GRPC, client.Options{}), t}
}

func connect(t *testing.T, addr string, options client.Options) *client.Client {
	t.Helper()
	c, err := client.New(addr, options)
	must(t, err)
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "restock.db") }

func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return ctx
}

// marked returns a route whose first load is its mark, from 1 to 200, so that route,
// summary and policy each tell which put they came from.
func marked(id string, mark int) *restockv1.Route {
	return &restockv1.Route{Id: id, Capacity: float64(mark), Customers: []*restockv1.Customer{{
		ToDepot:  proto.Float64(7),
		Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: float64(mark)}},
	}}}
}

func (s server) put(route *restockv1.Route) uint32 {
	s.t.Helper()
	response, err := s.PutRoute(bounded(s.t), route)
	must(s.t, err)
	return response.Summary.Revision
}

// mark returns the first load that the server gives a driver.
func (s server) mark(id string, revision uint32) (int, error) {
	decision, err := s.Decide(bounded(s.t), &restockv1.Report{RouteId: id, Revision: revision, Customer: "depot"})
	return int(decision.GetTheta()), err
}

func (s server) serves(id string, revision uint32, want int) {
	s.t.Helper()
	if got, err := s.mark(id, revision); got != want {
		s.t.Errorf("revision %d of %s has the mark %d, %v; want %d", revision, id, got, err, want)
	}
}

// comesToServe waits for the latest revision to have a mark: 0 for a deleted route.
func (s server) comesToServe(id string, want int) {
	s.t.Helper()
	eventually(s.t, fmt.Sprintf("%s has the mark %d", id, want), func() bool {
		got, err := s.mark(id, 0)
		return got == want && (err == nil || client.Reason(err) == "ROUTE_NOT_FOUND")
	})
}

// cli runs a client command against the server and returns its output.
func (s server) cli(input string, args ...string) string {
	s.t.Helper()
	cmd := child.Command(testenv.Binary(s.t), append(args, "--server", s.GRPC)...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
	cmd.Env = append(cmd.Env, "HOME="+s.t.TempDir())
	output, err := cmd.Output()
	if err != nil || stderr.Len() > 0 && args[0] == "drive" { // Drive warns when it answers offline.
		s.t.Fatalf("restock %v: %v\n%s", args, err, &stderr)
	}
	return string(output)
}

func (s server) goroutines() (count int) {
	s.t.Helper()
	_, rest, _ := strings.Cut(s.metrics(), "\ngo_goroutines ")
	_, err := fmt.Sscan(rest, &count)
	must(s.t, err)
	return count
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
