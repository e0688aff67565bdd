//go:build unix

package e2e

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// watch opens a bare stream, which unlike the client's would not hide a break. It
// returns a function that checks the next event.
func (s server) watch() (expect func(want string)) {
	stream, err := restockv1.NewRouteServiceClient(s.Conn()).WatchRoutes(bounded(s.t), &restockv1.WatchRoutesRequest{})
	must(s.t, err)
	return func(want string) {
		s.t.Helper()
		event, err := stream.Recv()
		must(s.t, err)
		if got := fmt.Sprint(event.Type, " ", event.RouteId, " ", event.Revision); got != "EVENT_TYPE_"+want {
			s.t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func (s server) cannotWrite() {
	s.t.Helper()
	s.refusesPuts("try again")
}

func (s server) refusesPuts(cause string) {
	s.t.Helper()
	if _, err := s.PutRoute(bounded(s.t), marked("a", 99)); status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), cause) {
		s.t.Errorf("a put gave %v, want UNAVAILABLE and %q", err, cause)
	}
}

// comesToShow waits for a line of the metrics.
func (s server) comesToShow(line string) {
	s.t.Helper()
	eventually(s.t, "the metrics show "+line, func() bool { return strings.Contains(s.metrics(), "\n"+line+"\n") })
}

func TestReplicas(t *testing.T) {
	t.Parallel()
	for name, newStore := range map[string]func(*testing.T) string{
		"PostgreSQL":      func(t *testing.T) string { return testenv.Postgres(t).NewDatabase(t) },
		"one SQLite file": newFile,
		"PgBouncer": func(t *testing.T) string {
			pg := testenv.Postgres(t)
			return pg.PgBouncer(t, pg.NewDatabase(t))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			store := newStore(t)
			here, there := serve(t, store), serve(t, store)
			here.put(marked("a", 1))
			there.serves("a", 0, 1)
			expect := there.watch()
			expect("PUT a 1")
			expect("SNAPSHOT_END  0")

			// The quickest of several tells the server's delay from a busy machine's.
			quickest := patience
			for mark := 2; mark <= 5; mark++ {
				here.put(marked("a", mark))
				start := time.Now()
				there.comesToServe("a", mark)
				quickest = min(quickest, time.Since(start))
				expect(fmt.Sprint("PUT a ", mark))
			}
			if quickest > time.Second {
				t.Errorf("no change crossed in less than %v", quickest)
			}

			must(t, here.DeleteRoute(bounded(t), "a"))
			expect("DELETE a 5")
			there.comesToServe("a", 0)
			there.serves("a", 2, 2)
			if revision := there.put(marked("a", 1)); revision != 6 {
				t.Errorf("the route came back as revision %d", revision)
			}
			here.comesToServe("a", 1)
		})
	}
}

func TestDatabaseRestarted(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	store := pg.NewDatabase(t)
	here, there := serve(t, store, "--log-level=debug"), serve(t, store)
	here.put(marked("a", 1))
	there.serves("a", 0, 1)
	expect := there.watch()
	expect("PUT a 1")
	expect("SNAPSHOT_END  0")

	pg.Stop()
	here.cannotWrite()
	eventually(t, "the outage is logged", func() bool { return strings.Contains(there.Log(), "the store is away") })
	here.serves("a", 0, 1)
	there.serves("a", 0, 1)
	if _, err := there.mark("uncached", 0); status.Code(err) != codes.Unavailable {
		t.Errorf("a route that may exist gave %v, want UNAVAILABLE", err)
	}

	pg.Start()
	here.put(marked("a", 2))
	there.comesToServe("a", 2)
	expect("PUT a 2")
	if strings.Contains(here.Log()+there.Log(), pg.Password) {
		t.Error("the password is in a log")
	}
}

func TestDatabaseGoneSilent(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	store, via := pg.NewDatabase(t), newLink(t, pg.Addr)
	here, there := serve(t, store), serve(t, strings.Replace(store, pg.Addr, via.Addr, 1))
	there.put(marked("a", 1))
	there.put(marked("b", 1))

	via.silence()
	here.put(marked("a", 2))
	must(t, here.DeleteRoute(bounded(t), "b"))
	there.cannotWrite()
	there.serves("a", 0, 1)

	via.lead(pg.Addr)
	there.comesToServe("a", 2)
	there.comesToServe("b", 0)
	must(t, there.Stop())
}

func TestDatabaseThatCannotWrite(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	store := pg.NewDatabase(t)
	s := serve(t, store)
	s.put(marked("a", 1))
	// The last of a put's rows fails, so the others must be taken back.
	pg.Exec(t, store, "ALTER TABLE restock_routes ADD CONSTRAINT broken CHECK (false) NOT VALID")
	s.cannotWrite()
	s.serves("a", 0, 1)
	pg.Exec(t, store, "ALTER TABLE restock_routes DROP CONSTRAINT broken")
	s.serves("a", s.put(marked("a", 2)), 2)
	s.serves("a", 2, 2)
}

func (s server) metrics() string {
	s.t.Helper()
	request, err := http.NewRequestWithContext(bounded(s.t), http.MethodGet, "http://"+s.HTTP+"/metrics", nil)
	must(s.t, err)
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	must(s.t, err)
	defer response.Body.Close()
	metrics, err := io.ReadAll(response.Body)
	must(s.t, err)
	return string(metrics)
}
