package sqlite

import (
	"context"
	"database/sql"
	"sync"

	"github.com/restockd/restock/policystore/internal/sqlstore"
)

type preparer interface {
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
}

// statements runs SQL on a connection or a pool, and parses each text only once.
type statements struct {
	on       preparer
	mu       sync.Mutex
	prepared map[string]*sql.Stmt
}

func newStatements(on preparer) *statements {
	return &statements{on: on, prepared: make(map[string]*sql.Stmt)}
}

// Run heeds the context only between statements. They are short, and the driver
// would start a goroutine to watch each.
func (s *statements) Run(ctx context.Context, list ...sqlstore.Statement) error {
	for _, statement := range list {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.run(statement); err != nil {
			return err
		}
	}
	return nil
}

func (s *statements) run(statement sqlstore.Statement) error {
	prepared, err := s.prepare(statement.SQL)
	if err != nil {
		return err
	}
	if statement.Row == nil {
		_, err := prepared.Exec(statement.Args...)
		return err
	}
	rows, err := prepared.Query(statement.Args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := statement.Row(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

func (s *statements) prepare(text string) (*sql.Stmt, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if prepared, ok := s.prepared[text]; ok {
		return prepared, nil
	}
	prepared, err := s.on.PrepareContext(context.Background(), text)
	if err == nil {
		s.prepared[text] = prepared
	}
	return prepared, err
}

func (s *statements) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, prepared := range s.prepared {
		_ = prepared.Close()
	}
}
