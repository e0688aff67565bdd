package postgres_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/postgres"
	"github.com/restockd/restock/policystore/storetest"
	"github.com/restockd/restock/test/testenv"
)

var addFixture = flag.Bool("add-fixture", false, "write the newest format's fixture, if it is missing")

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestConformance(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	// The store must not lean on the database's defaults.
	pg.Exec(t, pg.NewDatabase(t), "ALTER ROLE restock SET default_transaction_isolation = 'serializable'")
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		url := pg.NewDatabase(t)
		return func() (policystore.Store, error) { return postgres.Open(t.Context(), url) }
	})
}

func TestConformanceBehindPgBouncer(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	pooled := pg.PgBouncer(t, pg.NewDatabase(t))
	// Each test gets the one database anew, so the sessions outlive the clients as they do in use.
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		pg.Exec(t, pooled, "DROP SCHEMA public CASCADE; CREATE SCHEMA public")
		return func() (policystore.Store, error) { return postgres.Open(t.Context(), pooled) }
	})
}

func TestDatabase(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	for name, test := range map[string]func(*testing.T, *testenv.Cluster, string){
		"EveryFormatOpens": testEveryFormatOpens,
		"NewerFormat":      testNewerFormat,
		"CommitsAreSynced": testCommitsAreSynced,
		"Restart":          testRestart,
		"Password":         testPassword,
	} {
		t.Run(name, func(t *testing.T) { test(t, pg, pg.NewDatabase(t)) })
	}
}

func testEveryFormatOpens(t *testing.T, pg *testenv.Cluster, scratch string) {
	scripts, err := os.ReadDir("migrations")
	must(t, err)
	for format := 1; format <= len(scripts); format++ {
		fixture := fmt.Sprintf("testdata/format%d.sql", format)
		if _, err := os.Stat(fixture); err != nil && *addFixture && format == len(scripts) {
			store := open(t, scratch)
			sample.WriteHistory(t, store)
			sample.WriteDays(t, store)
			dump, err := exec.Command(testenv.Tool(t, "pg_dump"), "--inserts", "--no-owner", scratch).Output()
			must(t, err)
			must(t, os.WriteFile(fixture, regexp.MustCompile(`(?m)^(--.*|\\.*|SET .*|)\n`).ReplaceAll(dump, nil), 0o644))
		}
		dump, err := os.ReadFile(fixture)
		must(t, err)
		url := pg.NewDatabase(t)
		pg.Exec(t, url, string(dump))
		sample.CheckFixture(t, format, func() (policystore.Store, error) { return postgres.Open(t.Context(), url) })
	}
}

func testNewerFormat(t *testing.T, pg *testenv.Cluster, url string) {
	open(t, url)
	pg.Exec(t, url, "UPDATE restock_state SET format = 999")
	if _, err := postgres.Open(t.Context(), url); err == nil || !strings.Contains(err.Error(), "newer restock") {
		t.Errorf("got %v", err)
	}
}

func testCommitsAreSynced(t *testing.T, pg *testenv.Cluster, url string) {
	store := open(t, url+"&synchronous_commit=off")
	pg.Exec(t, url, "ALTER TABLE restock_revisions ADD CHECK (current_setting('synchronous_commit') = 'on')")
	must(t, put(t, store, "a"))
}

func testRestart(t *testing.T, pg *testenv.Cluster, url string) {
	writer, idle, listener := open(t, url), open(t, url), open(t, url)
	awaitHint := func(why string) {
		t.Helper()
		select {
		case <-listener.Changed():
		case <-time.After(10 * time.Second):
			t.Fatalf("no hint came %s", why)
		}
	}
	awaitHint("once listening")
	must(t, put(t, writer, "a"))
	awaitHint("of a put")

	pg.Stop()
	if err := put(t, writer, "b"); err == nil || strings.Contains(err.Error(), pg.Password) {
		t.Errorf("a put without a database gave %v", err)
	}
	pg.Start()
	must(t, put(t, idle, "c")) // Its pool is full of dead connections.
	awaitHint("after the restart")
}

func testPassword(t *testing.T, pg *testenv.Cluster, url string) {
	if name := open(t, url).String(); strings.Contains(name, pg.Password) || !strings.Contains(name, pg.Addr) {
		t.Errorf("the store calls itself %s", name)
	}
	for pattern, want := range map[string]string{
		"postgres://restock:hunter2@%s/postgres":                    "authentication failed",
		"postgres://%s/postgres?user=restock&password=hunter2":      "authentication failed",
		"postgres://restock:hunter2@%s/postgres?sslmode=sometimes":  "sslmode",
		"postgres://restock:hunter2@%s/postgres?pool_max_conns=all": "pool_max_conns",
		"postgres://restock:x@hunter2@%s/postgres":                  "percent-encode",
		"postgres://restock:1/hunter2@%s/postgres":                  "percent-encode",
		"postgres://restock:1?hunter2@%s/postgres":                  "percent-encode",
		"postgres://restock:hunter2#@%s/postgres":                   "percent-encode",
		"postgres://restock:%%hunter2@%s/postgres":                  "percent-encode",
		"postgres://restock:hunter2%s/postgres":                     "percent-encode",
		"host=%s password=hunter2":                                  "percent-encode",
	} {
		_, err := postgres.Open(t.Context(), fmt.Sprintf(pattern, pg.Addr))
		if err == nil || strings.Contains(err.Error(), "hunter2") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q and no password", pattern, err, want)
		}
	}
}

func put(t *testing.T, store policystore.Store, id string) error {
	write := policystore.Write{Key: policystore.Key{Fleet: "north", Route: id}, Content: &policystore.Content{}}
	_, _, err := store.Write(t.Context(), write)
	return err
}

func open(t *testing.T, url string) policystore.Store {
	t.Helper()
	store, err := postgres.Open(t.Context(), url)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
