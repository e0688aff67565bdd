package testenv

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// BaseBackup returns a stopped standby that holds the cluster as it is now, and gets
// no later changes. It has the cluster's address, so start it once that has stopped.
func (c *Cluster) BaseBackup() *Cluster {
	c.t.Helper()
	standby := newCluster(c.t, c.Addr, c.Password)
	standby.settings = c.settings
	standby.run("pg_basebackup", "--dbname="+c.url("postgres"), "--pgdata=data", "--checkpoint=fast", "--no-sync", "--no-manifest")
	c.must(os.WriteFile(filepath.Join(standby.dir, "data", "standby.signal"), nil, 0o644))
	return standby
}

// Promote makes a running standby the primary.
func (c *Cluster) Promote() {
	c.t.Helper()
	c.must(execute(c.url("postgres"), "SELECT pg_promote()"))
}

// PgBouncer starts a pooler in transaction mode, with two sessions for all of a database's
// clients. It returns the URL of the database through it.
func (c *Cluster) PgBouncer(t testing.TB, url string) string {
	t.Helper()
	program := "/usr/sbin/pgbouncer" // Where Debian keeps it, off a user's PATH.
	if _, err := os.Stat(program); err != nil {
		program = Tool(t, "pgbouncer")
	}
	pooler := newCluster(t, restartableAddr(t), c.Password)
	host, port, _ := net.SplitHostPort(c.Addr)
	_, listen, _ := net.SplitHostPort(pooler.Addr)
	pooler.must(os.WriteFile(filepath.Join(pooler.dir, "users"), fmt.Appendf(nil, "%q %q\n", "restock", c.Password), 0o644))
	pooler.must(os.WriteFile(filepath.Join(pooler.dir, "pgbouncer.ini"), fmt.Appendf(nil, `[databases]
* = host=%s port=%s
[pgbouncer]
listen_addr = %[1]s
listen_port = %[3]s
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
`, host, port, listen), 0o644))
	cmd := exec.Command(program, "pgbouncer.ini")
	cmd.Dir = pooler.dir
	pooler.must(runUnprivileged(cmd))
	pooler.serve(cmd)
	return strings.Replace(url, c.Addr, pooler.Addr, 1)
}
