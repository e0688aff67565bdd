package testenv

import (
	"context"
	"crypto/rand"
	"fmt"
	mathrand "math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// Cluster is a PostgreSQL server that lives as long as one test.
type Cluster struct {
	// Addr is its loopback address, which stays the same over a restart.
	Addr string
	// Password is random, so a test can search logs for it.
	Password string

	t        testing.TB
	programs string
	dir      string
	settings []string
	server   *exec.Cmd
	exited   chan struct{}
}

// Postgres makes and starts a server in a temporary folder. That takes about a
// second, so subtests should share one and each call NewDatabase.
func Postgres(t testing.TB) *Cluster {
	t.Helper()
	return startPostgres(t, "-F", "-c", "shared_buffers=16MB")
}

// DurablePostgres is Postgres with PostgreSQL's own settings, by which a commit waits for the disk.
func DurablePostgres(t testing.TB) *Cluster {
	t.Helper()
	return startPostgres(t)
}

func startPostgres(t testing.TB, settings ...string) *Cluster {
	t.Helper()
	c := newCluster(t, restartableAddr(t), rand.Text())
	c.settings = settings
	c.must(os.WriteFile(filepath.Join(c.dir, "password"), []byte(c.Password), 0o644))
	c.run("initdb", "--pgdata=data", "--username=restock", "--pwfile=password",
		"--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", "--no-sync")
	c.Start()
	return c
}

func newCluster(t testing.TB, addr, password string) *Cluster {
	t.Helper()
	c := &Cluster{t: t, programs: postgresPrograms(t), Addr: addr, Password: password}
	var err error
	c.dir, err = os.MkdirTemp("", "restock-postgres-") //nolint:usetesting // Another user must be able to enter it.
	c.must(err)
	t.Cleanup(func() {
		c.Stop()
		_ = os.RemoveAll(c.dir)
	})
	return c
}

// NewDatabase creates an empty database and returns its URL.
func (c *Cluster) NewDatabase(t testing.TB) string {
	t.Helper()
	name := fmt.Sprintf("test_%x", mathrand.Uint64())
	if err := execute(c.url("postgres"), "CREATE DATABASE "+name); err != nil {
		t.Fatal(err)
	}
	return c.url(name)
}

// Exec runs SQL statements in the database at a URL.
func (c *Cluster) Exec(t testing.TB, url, sql string) {
	t.Helper()
	if err := execute(url, sql); err != nil {
		t.Fatal(err)
	}
}

// Start starts a stopped server and waits until it takes connections.
func (c *Cluster) Start() {
	c.t.Helper()
	host, port, _ := net.SplitHostPort(c.Addr)
	c.serve(c.command("postgres", append([]string{"-D", "data", "-h", host, "-p", port, "-k", ""}, c.settings...)...))
}

// serve starts a program that speaks PostgreSQL's protocol at the cluster's address.
func (c *Cluster) serve(server *exec.Cmd) {
	c.t.Helper()
	log, err := os.Create(filepath.Join(c.dir, "log"))
	c.must(err)
	defer log.Close()
	server.Stderr = log
	c.must(server.Start())
	exited := make(chan struct{})
	c.server, c.exited = server, exited
	go func() {
		_ = server.Wait()
		close(exited)
	}()
	for deadline := time.After(time.Minute); execute(c.url("postgres"), "SELECT 1") != nil; {
		select {
		case <-time.After(20 * time.Millisecond):
			continue
		case <-exited:
		case <-deadline:
		}
		output, _ := os.ReadFile(log.Name())
		c.t.Fatalf("%s did not start:\n%s", server.Path, output)
	}
}

// Stop ends every session and stops the server. Its data stays.
func (c *Cluster) Stop() {
	if c.server == nil {
		return
	}
	if c.command("pg_ctl", "stop", "--pgdata=data", "--mode=fast", "--no-wait").Run() != nil {
		_ = c.server.Process.Kill()
	}
	<-c.exited
	c.server = nil
}

func (c *Cluster) url(database string) string {
	return fmt.Sprintf("postgres://restock:%s@%s/%s?sslmode=disable", c.Password, c.Addr, database)
}

func (c *Cluster) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(c.programs, program), args...)
	cmd.Dir = c.dir
	c.must(runUnprivileged(cmd))
	return cmd
}

func (c *Cluster) run(program string, args ...string) {
	c.t.Helper()
	if output, err := c.command(program, args...).CombinedOutput(); err != nil {
		c.t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

func (c *Cluster) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func execute(url, sql string) error {
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return conn.Exec(ctx, sql).Close()
}

// postgresPrograms also looks where Debian keeps the server, which is off PATH.
func postgresPrograms(t testing.TB) string {
	t.Helper()
	if found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(found) > 0 {
		return filepath.Dir(found[len(found)-1])
	}
	return filepath.Dir(Tool(t, "initdb"))
}

// restartableAddr picks a free port below those that the system hands out, so that
// no other socket takes it while its server is stopped.
func restartableAddr(t testing.TB) string {
	t.Helper()
	for range 100 {
		addr := net.JoinHostPort("127.0.0.1", strconv.Itoa(20000+mathrand.IntN(12000)))
		if listener, err := net.Listen("tcp", addr); err == nil {
			_ = listener.Close()
			return addr
		}
	}
	t.Fatal("found no free port")
	return ""
}
