//go:build unix

package soak

import (
	"context"
	"database/sql"
	"flag"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"testing"
	"time"

	_ "modernc.org/sqlite"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

var kills = flag.Int("kills", 15, "how often to kill the server, on each store")

// patience bounds each round.
const patience = time.Minute

func TestSQLite(t *testing.T) {
	t.Parallel()
	store := filepath.Join(t.TempDir(), "restock.db")
	soak(t, store)
	db, err := sql.Open("sqlite", store)
	must(t, err)
	defer db.Close()
	var verdict string
	if err := db.QueryRow("PRAGMA integrity_check").Scan(&verdict); verdict != "ok" {
		t.Errorf("the file is damaged: %s %v", verdict, err)
	}
}

func TestPostgreSQL(t *testing.T) {
	t.Parallel()
	soak(t, testenv.Postgres(t).NewDatabase(t))
}

// server is one life of the server, with clients of it.
type server struct {
	*client.Client
	restockv1.DayServiceClient
	plans restockv1.PolicyServiceClient
	t     *testing.T
}

// workload writes one kind of thing, and remembers what was acknowledged.
type workload interface {
	// write makes one write. Several goroutines call it at once.
	write(ctx context.Context, s server, round int) error
	// check looks at what the rounds from first to last wrote. It returns how many things were acknowledged.
	check(ctx context.Context, s server, first, last int) int
}

func soak(t *testing.T, store string) {
	workloads := []workload{new(puts), new(plans), new(events)}
	for round := 0; round <= *kills && !t.Failed(); round++ {
		process, err := child.Serve(testenv.Binary(t), store)
		must(t, err)
		func() {
			defer process.Kill()
			remote, err := client.New(process.GRPC, client.Options{})
			must(t, err)
			defer remote.Close()
			s := server{remote, remote.Journal(), restockv1.NewPolicyServiceClient(remote.Conn()), t}
			if round == *kills {
				check := func(i int) int { return workloads[i].check(t.Context(), s, 0, round-1) }
				t.Logf("%d kills; found whole: %d acknowledged puts, %d day revisions and %d events", round, check(0), check(1), check(2))
				return
			}
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			_, err = s.PutRoute(ctx, baseRoute())
			must(t, err)
			for _, w := range workloads {
				w.check(ctx, s, round-1, round-1)
			}
			writeUntilKilled(ctx, s, round, workloads, process.Kill)
		}()
	}
}

// writeUntilKilled kills the server at a random moment, once every writer has had a write acknowledged.
func writeUntilKilled(ctx context.Context, s server, round int, workloads []workload, kill func()) {
	ctx, stop := context.WithCancel(ctx)
	var underWay, writers sync.WaitGroup
	for _, w := range workloads {
		for range 3 {
			underWay.Add(1)
			writers.Go(func() {
				err := w.write(ctx, s, round)
				if err != nil {
					s.t.Errorf("round %d could not write: %v", round, err)
				}
				for underWay.Done(); err == nil; {
					err = w.write(ctx, s, round)
				}
			})
		}
	}
	underWay.Wait()
	time.Sleep(rand.N(20 * time.Millisecond))
	kill()
	stop()
	writers.Wait()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
