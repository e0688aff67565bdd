//go:build unix

package e2e

import (
	"context"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	_ "modernc.org/sqlite"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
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

func TestSIGKILLDuringPuts(t *testing.T) {
	t.Parallel()
	t.Run("SQLite", func(t *testing.T) {
		t.Parallel()
		store := newFile(t)
		killDuringPuts(t, store, 50)
		db, err := sql.Open("sqlite", store)
		must(t, err)
		defer db.Close()
		var verdict string
		if err := db.QueryRow("PRAGMA integrity_check").Scan(&verdict); verdict != "ok" {
			t.Errorf("the file is damaged: %s %v", verdict, err)
		}
	})
	t.Run("PostgreSQL", func(t *testing.T) {
		t.Parallel()
		killDuringPuts(t, testenv.Postgres(t).NewDatabase(t), 50)
	})
}

type revision struct {
	id     string
	number uint32
}

func killDuringPuts(t *testing.T, store string, kills int) {
	var mu sync.Mutex
	acknowledged := make(map[revision]int)
	for range kills {
		s := serve(t, store)
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		underWay, began := context.WithCancel(ctx)
		note := func(route *restockv1.Route, response *restockv1.PutRouteResponse, err error) {
			if err != nil {
				return
			}
			mu.Lock()
			defer mu.Unlock()
			at, mark := revision{route.Id, response.Summary.Revision}, int(route.Capacity)
			if earlier, ok := acknowledged[at]; ok && earlier != mark {
				t.Errorf("%v was given out twice", at)
			}
			acknowledged[at] = mark
			began()
		}
		// Few ids, so that puts replace each other as well as create.
		random := func() *restockv1.Route { return marked(fmt.Sprint("route-", rand.IntN(100)), 1+rand.IntN(200)) }
		var writers sync.WaitGroup
		writers.Go(func() {
			for ctx.Err() == nil {
				route := random()
				response, err := s.PutRoute(ctx, route)
				note(route, response, err)
			}
		})
		writers.Go(func() {
			for ctx.Err() == nil {
				routes := []*restockv1.Route{random(), random(), random(), random(), random(), random()}
				_ = s.Preload(ctx, routes, func(i int, response *restockv1.PutRouteResponse, err error) { note(routes[i], response, err) })
			}
		})
		<-underWay.Done()
		time.Sleep(rand.N(20 * time.Millisecond))
		s.Kill()
		timedOut := ctx.Err()
		cancel()
		writers.Wait()
		_ = s.Close()
		must(t, timedOut)
	}

	s := serve(t, store)
	stored := s.wholeRevisions()
	s.Kill()
	for at, mark := range acknowledged {
		if stored[at] != mark {
			t.Errorf("%v was acknowledged with the mark %d, and has %d", at, mark, stored[at])
		}
	}
	t.Logf("%d revisions were acknowledged, and %d stored", len(acknowledged), len(stored))
}

// wholeRevisions returns the mark of every revision from 1 to each route's latest,
// after checking that its route, summary and policy are all of one put.
func (s server) wholeRevisions() map[revision]int {
	marks, ctx := make(map[revision]int), bounded(s.t)
	for latest, err := range s.Routes(ctx, "") {
		must(s.t, err)
		for number := uint32(1); number <= latest.Revision; number++ {
			stored, err := s.GetRoute(ctx, latest.RouteId, number)
			must(s.t, err)
			mark := int(stored.Summary.InitialLoad)
			if !proto.Equal(stored.Route, marked(latest.RouteId, mark)) || number == latest.Revision && !proto.Equal(stored.Summary, latest) {
				s.t.Errorf("revision %d is half written: %v, listed as %v", number, stored, latest)
			}
			s.serves(latest.RouteId, number, mark)
			marks[revision{latest.RouteId, number}] = mark
		}
	}
	return marks
}
