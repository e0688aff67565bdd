package server

import (
	"context"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/postgres"
	"github.com/restockd/restock/policystore/sqlite"
)

func (s *Server) openStore(ctx context.Context) (err error) {
	if s.store, err = openDatabase(ctx, s.config.Store); err != nil {
		return err
	}
	s.onRelease(func() {
		if err := s.store.Close(); err != nil {
			s.log.Warn("the store did not close cleanly", "error", err)
		}
	})
	s.cache, err = policystore.NewCache(ctx, s.store, policystore.Options{Bytes: s.config.CacheBytes, Retention: s.config.Retention, OmitFiles: true, Logger: s.log})
	if err != nil {
		return err
	}
	s.onRelease(s.cache.Close)
	return nil
}

func openDatabase(ctx context.Context, where string) (_ policystore.Store, err error) {
	if postgres.IsURL(where) {
		return postgres.Open(ctx, where)
	}
	if where == "" {
		if where, err = sqlite.DefaultPath(); err != nil {
			return nil, err
		}
	}
	return sqlite.Open(ctx, where)
}
