package compat

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

// A store holds every route file of its release, a route that was replaced, and one that was deleted.
func TestStoresAnswerAsTheyDid(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		t.Run("SQLite", func(t *testing.T) {
			fixture, store := r.path("stores", "sqlite.db.gz"), filepath.Join(t.TempDir(), "restock.db")
			if r.recording() {
				fill(r.program(t), r, store, "sqlite")
				write(t, fixture, pack(t, read(t, store)))
			}
			write(t, store, unpack(t, read(t, fixture)))
			checkStore(today(t), r, store, "sqlite")
		})
		t.Run("PostgreSQL", func(t *testing.T) {
			fixture, pg := r.path("stores", "postgres.sql.gz"), testenv.Postgres(t)
			if r.recording() {
				store := pg.NewDatabase(t)
				fill(r.program(t), r, store, "postgres")
				dump, err := exec.Command(testenv.Tool(t, "pg_dump"), "--inserts", "--no-owner", store).Output()
				must(t, err)
				// Comments, settings and psql's own commands differ between versions of PostgreSQL.
				write(t, fixture, pack(t, regexp.MustCompile(`(?m)^(--.*|\\.*|SET .*|)\n`).ReplaceAllString(string(dump), "")))
			}
			store := pg.NewDatabase(t)
			pg.Exec(t, store, unpack(t, read(t, fixture)))
			checkStore(today(t), r, store, "postgres")
		})
	})
}

// serveStore keeps replaced revisions however old the fixture gets.
func serveStore(p program, store string) (server *child.Server, run func(input string, args ...string) string) {
	server, err := child.Serve(p.path, store, "--retention=1000000h")
	must(p.t, err)
	p.t.Cleanup(server.Kill)
	return server, func(input string, args ...string) string {
		return p.run(input, append(args, "--server", server.GRPC)...)
	}
}

const smallRoute = "{id: %s, capacity: 10, customers: [{to_depot: 7, delivery: {fixed: %d}}]}"

func putSmall(p program, run func(string, ...string) string, id string, amount int) string {
	file := filepath.Join(p.t.TempDir(), "small.yaml")
	write(p.t, file, fmt.Sprintf(smallRoute, id, amount))
	return run("", "routes", "put", file)
}

// answersOf differs by kind of store, since each has its own solve times.
func (r release) answersOf(kind string) string { return r.path("stores", kind+"-answers.jsonl.gz") }

func fill(old program, r release, store, kind string) {
	server, run := serveStore(old, store)
	run("", "routes", "put", r.path("routes"))
	putSmall(old, run, "replaced", 1)
	putSmall(old, run, "replaced", 2)
	putSmall(old, run, "deleted", 3)
	run("", "routes", "delete", "deleted")
	write(old.t, r.answersOf(kind), pack(old.t, askAll(old, r, run)))
	must(old.t, server.Stop())
}

// askAll returns a server's list, its routes and its answers, one object a line.
func askAll(p program, r release, run func(string, ...string) string) string {
	list := run("", "routes", "list", "--json")
	answers := list
	for _, line := range lines(list) {
		var route struct {
			ID string `json:"route_id"`
		}
		must(p.t, json.Unmarshal([]byte(line), &route))
		answers += run("", "routes", "get", route.ID, "--json")
	}
	files, err := filepath.Glob(r.path("policies", "*.json"))
	must(p.t, err)
	for _, file := range files {
		var solved struct {
			ID string `json:"route_id"`
		}
		must(p.t, json.Unmarshal([]byte(read(p.t, file)), &solved))
		reports := r.path("answers", strings.TrimSuffix(filepath.Base(file), ".json")+".txt")
		answers += run(read(p.t, reports), "drive", "--route", solved.ID, "--json")
	}
	for _, id := range []string{"replaced", "deleted"} {
		answers += run("", "routes", "get", id, "--revision", "1", "--json")
		answers += run("depot\n", "drive", "--route", id, "--revision", "1", "--json")
	}
	return answers
}

func checkStore(p program, r release, store, kind string) {
	_, run := serveStore(p, store)
	answersAsBefore(p.t, askAll(p, r, run), unpack(p.t, read(p.t, r.answersOf(kind))))
	if got := putSmall(p, run, "replaced", 2) + putSmall(p, run, "deleted", 3); strings.Count(got, "revision 2") != 2 {
		p.t.Errorf("the same route must stay at revision 2, and the deleted one come back as that:\n%s", got)
	}
}

func pack(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // Close has any error.
	must(t, w.Close())
	return packed.String()
}

func unpack(t *testing.T, packed string) string {
	r, err := gzip.NewReader(strings.NewReader(packed))
	must(t, err)
	text, err := io.ReadAll(r)
	must(t, err)
	return string(text)
}
