package sqlite_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/sqlite"
)

var addFixture = flag.Bool("add-fixture", false, "write the newest format's fixture, if it is missing")

func TestEveryFormatOpens(t *testing.T) {
	scripts, err := os.ReadDir("migrations")
	must(t, err)
	for format := 1; format <= len(scripts); format++ {
		fixture := fmt.Sprintf("testdata/format%d.db", format)
		if _, err := os.Stat(fixture); err != nil && *addFixture && format == len(scripts) {
			t.Run("add", func(t *testing.T) {
				store := open(t, fixture)
				sample.WriteHistory(t, store)
				sample.WriteDays(t, store)
			})
		}
		data, err := os.ReadFile(fixture)
		must(t, err)
		path := filepath.Join(t.TempDir(), "restock.db")
		must(t, os.WriteFile(path, data, 0o600))
		sample.CheckFixture(t, format, func() (policystore.Store, error) { return sqlite.Open(t.Context(), path) })
	}
}
