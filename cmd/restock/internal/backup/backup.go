// Package backup holds the command that copies a store while it is being served.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/policystore/postgres"
	"github.com/restockd/restock/policystore/sqlite"
)

// NewCommand returns the backup command.
func NewCommand() *cobra.Command {
	var store string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Copy a store's routes and journal to a file, even while it is being served",
		Long: `Copy a store's routes and journal to a file, even while it is being served.

The copy is of one instant, and only its owner can read it. It replaces an
earlier backup of the same name once it is complete. The store is not changed,
not even if it has an older format.

The backup of a SQLite store is a SQLite store. That of a PostgreSQL store is an
archive for pg_restore, and is made by pg_dump, which must be installed.`,
		Example: `  restock backup /var/backups/restock.db
  restock backup /var/backups/restock.db --store /var/lib/restock/restock.db
  restock backup restock.dump --config restock.yaml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return cli.UsageErrorf("give the one file to write the backup to")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if cmd.Flags().Changed("store") && store == "" {
				return cli.UsageErrorf("--store is empty")
			}
			from, err := locate(store)
			if err != nil {
				return err
			}
			bytes, err := write(cmd.Context(), from, args[0])
			if err != nil {
				return fmt.Errorf("back up %s to %s: %w", from.name, args[0], err)
			}
			if asJSON {
				return cli.PrintJSON(cmd.OutOrStdout(), map[string]any{"store": from.name, "file": args[0], "bytes": bytes})
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), cli.Printable(fmt.Sprintf("Backed up %s to %s (%d bytes).", from.name, args[0], bytes)))
			return err
		},
	}
	cmd.Flags().StringVar(&store, "store", "", "SQLite `file` or postgres:// URL (default: the one that serve uses)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// source is a store that can be copied.
type source struct {
	// name holds no password.
	name string
	// copyTo fills an empty file.
	copyTo func(ctx context.Context, path string) error
	// isBackup tells a backup by the first bytes of its file.
	isBackup func(header []byte) bool
}

func locate(store string) (_ source, err error) {
	if postgres.IsURL(store) {
		return locatePostgres(store)
	}
	if store == "" {
		if store, err = sqlite.DefaultPath(); err != nil {
			return source{}, err
		}
	}
	return source{
		name:   store,
		copyTo: func(ctx context.Context, path string) error { return sqlite.Backup(ctx, store, path) },
		// Byte 18 becomes 2 once a server has opened the file.
		isBackup: func(header []byte) bool { return string(header[:16]) == "SQLite format 3\x00" && header[18] == 1 },
	}, nil
}

// write leaves either the earlier backup or the whole new one, and returns its size.
func write(ctx context.Context, from source, path string) (int64, error) {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if err := checkReplaceable(from, path); err != nil {
		return 0, err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".restock-*.tmp")
	if err != nil {
		return 0, fmt.Errorf("the folder %s: %w", filepath.Dir(path), errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())
	if err = from.copyTo(ctx, draft.Name()); err == nil {
		err = draft.Sync()
	}
	info, statErr := draft.Stat()
	if err := errors.Join(err, statErr, draft.Close()); err != nil {
		return 0, err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return 0, err
	}
	// Not every system can sync a folder, and the backup is whole without it.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return info.Size(), nil
}

// checkReplaceable keeps a slip, such as swapping the two names, from destroying a store.
func checkReplaceable(from source, path string) error {
	if store, err := filepath.Abs(from.name); err == nil {
		if target, _ := filepath.Abs(path); target == store || target == store+"-wal" || target == store+"-shm" {
			return errors.New("that is the store itself; give another name")
		}
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("that is a folder or a device; give the name of a file")
	case info.Size() == 0:
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	header := make([]byte, 20)
	if _, err := io.ReadFull(file, header); err != nil || !from.isBackup(header) {
		return errors.New("that file exists, and is a store that has been served or else no backup at all; give another name")
	}
	return nil
}
