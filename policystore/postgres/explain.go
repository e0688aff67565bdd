package postgres

import (
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
)

// causes is by SQLSTATE.
var causes = map[string]string{
	"25006": "the database is read-only, as a standby is",
	"42501": "the database user lacks a privilege",
	"53100": "the database's disk is full",
	"53300": "the database has too many connections",
	"58030": "the database's disk failed or is read-only",
}

func (d *driver) Explain(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return causes[refusal.Code]
	}
	return ""
}
