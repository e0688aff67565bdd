package sqlite

import (
	"errors"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var causes = map[int]string{
	sqlite3.SQLITE_READONLY: "the database file or its disk is read-only",
	sqlite3.SQLITE_FULL:     "the database's disk is full",
	sqlite3.SQLITE_IOERR:    "the database's disk failed, is full or is read-only",
	sqlite3.SQLITE_BUSY:     "another program holds the database's lock",
	sqlite3.SQLITE_CORRUPT:  "the database file is damaged",
}

func (d *driver) Explain(err error) string { return causes[resultCode(err)] }

// resultCode returns an error's primary result code, or 0 if it is not SQLite's.
func resultCode(err error) int {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		return cause.Code() & 0xff
	}
	return 0
}
