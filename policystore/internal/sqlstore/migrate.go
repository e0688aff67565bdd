package sqlstore

import (
	"context"
	"fmt"
	"io/fs"
)

// Migrations returns the scripts in a folder in order of name. Script n takes a
// database from format n-1 to n. A script that was released never changes.
func Migrations(folder fs.FS) []string {
	names, err := fs.Glob(folder, "migrations/*.sql")
	scripts := make([]string, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		var script []byte
		script, err = fs.ReadFile(folder, names[i])
		scripts[i] = string(script)
	}
	if err != nil {
		panic(err) // The folder is embedded.
	}
	return scripts
}

// Migrate brings a database to the newest format, in one transaction, so that a
// crash leaves the old format or the new. The statement lock must keep other
// migrations out, and installed must tell whether restock_state exists.
func Migrate(ctx context.Context, driver Driver, scripts []string, lock, installed string) error {
	var format int
	readFormat := Statement{SQL: `SELECT format FROM restock_state`, Row: Into(&format)}
	// The usual start writes nothing, so it works on a full disk too.
	if driver.Query(ctx, readFormat) == nil && format >= len(scripts) {
		return CheckFormat(format, len(scripts))
	}
	return driver.Transact(ctx, func(tx Tx) error {
		var exists bool
		if err := tx.Run(ctx, Statement{SQL: lock}, Statement{SQL: installed, Row: Into(&exists)}); err != nil {
			return err
		}
		if exists {
			if err := tx.Run(ctx, readFormat); err != nil {
				return err
			}
		}
		if format >= len(scripts) {
			return CheckFormat(format, len(scripts))
		}
		for i := max(format, 0); i < len(scripts); i++ {
			if err := tx.Run(ctx, Statement{SQL: scripts[i]}); err != nil {
				return fmt.Errorf("migrate to format %d: %w", i+1, err)
			}
		}
		return tx.Run(ctx, Statement{SQL: `UPDATE restock_state SET format = $1`, Args: []any{len(scripts)}})
	})
}

// CheckFormat refuses a database that a newer release has migrated.
func CheckFormat(found, known int) error {
	if found > known {
		return fmt.Errorf("the database is from a newer restock: it has format %d, and this release knows up to %d; "+
			"upgrade restock, or restore a backup", found, known)
	}
	return nil
}
