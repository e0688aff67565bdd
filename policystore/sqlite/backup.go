package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Backup copies the store at a path, as it is at one instant, into a file that is empty
// or does not exist. Servers may be writing meanwhile. The store keeps its format.
func Backup(ctx context.Context, path, to string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if to, err = filepath.Abs(to); err != nil {
		return err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return errors.New("there is no such store")
	}
	db, err := sql.Open("sqlite", uri(path, false))
	if err != nil {
		return err
	}
	defer db.Close()
	var ours bool
	if err := db.QueryRowContext(ctx, `SELECT `+installed).Scan(&ours); err != nil {
		return err
	}
	if !ours {
		return errors.New("it is not a restock store")
	}
	if err := create(to); err != nil {
		return err
	}
	if _, err := db.ExecContext(ctx, `VACUUM INTO $1`, to); err != nil {
		return fmt.Errorf("write the copy: %w", err)
	}
	return nil
}
