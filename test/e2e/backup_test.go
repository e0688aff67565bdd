//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

// backUpTwice backs a store up while it is served, and returns a file with route a at mark 2.
func backUpTwice(t *testing.T, store string) string {
	s, file := serve(t, store), filepath.Join(t.TempDir(), "backup")
	for mark := 1; mark <= 2; mark++ {
		s.put(marked("a", mark))
		must(t, s.endDay("2026-01-05"))
		output, err := child.Command(testenv.Binary(t), "backup", file, "--store", store).CombinedOutput()
		if err != nil || strings.Contains(string(output), "restock:") {
			t.Fatalf("the backup gave %v, and must show no password:\n%s", err, output)
		}
	}
	s.put(marked("a", 3))
	info, err := os.Stat(file)
	must(t, err)
	if files, _ := os.ReadDir(filepath.Dir(file)); info.Mode().Perm() != 0o600 || len(files) != 1 {
		t.Errorf("the backup has the mode %v, in a folder of %v", info.Mode(), files)
	}
	return file
}

func checkRestored(t *testing.T, store string) {
	s := serve(t, store)
	s.serves("a", 0, 2)
	s.serves("a", 1, 1)
	if told, _, _ := s.catchUp(""); told != "2026-01-05" || s.put(marked("a", 4)) != 3 {
		t.Errorf("the journal has %q, or puts do not go on from the backup", told)
	}
}

func TestBackupAndRestore(t *testing.T) {
	t.Parallel()
	t.Run("SQLite", func(t *testing.T) {
		t.Parallel()
		checkRestored(t, backUpTwice(t, newFile(t)))
	})
	t.Run("PostgreSQL", func(t *testing.T) {
		t.Parallel()
		pg, restore := testenv.Postgres(t), testenv.Tool(t, "pg_restore")
		file, restored := backUpTwice(t, pg.NewDatabase(t)+"&pool_max_conns=8"), pg.NewDatabase(t)
		if output, err := exec.Command(restore, "--no-owner", "--single-transaction", "--dbname", restored, file).CombinedOutput(); err != nil {
			t.Fatalf("pg_restore: %v\n%s", err, output)
		}
		checkRestored(t, restored)
	})
}
