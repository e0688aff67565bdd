package sqlstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"
)

// Migrate brings a database to the newest format of the folder "migrations", and returns
// that format. Script n takes it from format n-1 to n in one transaction, and never
// changes once released. The query installed tells whether restock_state exists.
//
// It takes no lock, since goose's do not survive a pooler or a killed process. When servers
// start together, each script succeeds for one of them and is rolled back for the others.
func Migrate(ctx context.Context, driver Driver, db *sql.DB, files fs.FS, installed string) (int, error) {
	scripts, err := fs.Sub(files, "migrations")
	if err != nil {
		return 0, err
	}
	provider, err := goose.NewProvider(goose.DialectCustom, db, scripts,
		goose.WithStore(formats{installed}), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return 0, err
	}
	newest := len(provider.ListSources())
	var failure error
	for tried := int64(-1); ; {
		found, err := provider.GetDBVersion(ctx)
		switch {
		case err != nil:
			return 0, err
		case found >= int64(newest):
			// The usual start writes nothing, so it works on a standby or a full disk too.
			return newest, checkFormat(int(found), newest)
		case found == tried:
			return 0, fmt.Errorf("migrate from format %d to %d: %w", found, newest, explained(driver, failure))
		}
		tried = found
		_, failure = provider.Up(ctx)
		if partial, ok := errors.AsType[*goose.PartialError](failure); ok {
			failure = partial.Err
		}
	}
}

// checkFormat refuses a database that a newer release has migrated.
func checkFormat(found, known int) error {
	if found > known {
		return fmt.Errorf("the database is from a newer restock: it has format %d, and this release knows up to %d; "+
			"upgrade restock, or restore a backup", found, known)
	}
	return nil
}

// formats keeps goose's version in restock_state, where every release looks for it.
type formats struct{ installed string }

var _ database.StoreExtender = formats{}

func (formats) Tablename() string { return "restock_state" }

// TableExists leaves it to the first script to make the table.
func (formats) TableExists(context.Context, database.DBTxConn) (bool, error) { return true, nil }

func (formats) CreateVersionTable(context.Context, database.DBTxConn) error { return nil }

func (formats) Insert(ctx context.Context, db database.DBTxConn, request database.InsertRequest) error {
	_, err := db.ExecContext(ctx, `UPDATE restock_state SET format = $1`, request.Version)
	return err
}

func (formats) Delete(context.Context, database.DBTxConn, int64) error { return errors.ErrUnsupported }

func (f formats) GetLatestVersion(ctx context.Context, db database.DBTxConn) (format int64, err error) {
	var exists bool
	if err = db.QueryRowContext(ctx, f.installed).Scan(&exists); exists {
		err = db.QueryRowContext(ctx, `SELECT format FROM restock_state`).Scan(&format)
	}
	return format, err
}

func (f formats) GetMigration(ctx context.Context, db database.DBTxConn, version int64) (*database.GetMigrationResult, error) {
	format, err := f.GetLatestVersion(ctx, db)
	return &database.GetMigrationResult{IsApplied: version <= format}, err
}

func (f formats) ListMigrations(ctx context.Context, db database.DBTxConn) (applied []*database.ListMigrationsResult, err error) {
	format, err := f.GetLatestVersion(ctx, db)
	for version := format; version >= 0; version-- {
		applied = append(applied, &database.ListMigrationsResult{Version: version, IsApplied: true})
	}
	return applied, err
}
