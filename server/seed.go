package server

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/solver"
)

// seedWindow routes are put at once, so that they share commits.
const seedWindow = 64

// seed puts the configured route files. It reads and checks them all first, so that
// a mistake in one leaves the store as it was.
func (s *Server) seed(ctx context.Context) error {
	files, err := readRoutes(s.config.Routes)
	if err != nil || len(files) == 0 {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(seedWindow)
	for _, file := range files {
		group.Go(func() error {
			stored, err := s.service.Seed(ctx, s.config.RoutesFleet, file.Route)
			if err != nil {
				return file.Locate(err)
			}
			for _, warning := range stored.Summary.Warnings {
				s.log.Warn("route deserves a look", "route", file.Route.Id, "warning", warning)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	s.log.Info("routes loaded", "fleet", s.config.RoutesFleet, "routes", len(files))
	return nil
}

func readRoutes(places []string) (files []*routefile.File, err error) {
	if len(places) == 0 {
		return nil, nil
	}
	paths, err := routefile.List(places...)
	if err != nil {
		return nil, err
	}
	var problems []error
	pathOf := make(map[string]string)
	for _, path := range paths {
		file, err := routefile.Load(path)
		if err != nil {
			problems = append(problems, err)
		} else if err := solver.Check(file.Route); err != nil {
			problems = append(problems, file.Locate(err))
		} else if other, taken := pathOf[file.Route.Id]; taken {
			problems = append(problems, fmt.Errorf("%s: the id %q is also that of %s", path, file.Route.Id, other))
		} else {
			pathOf[file.Route.Id], files = path, append(files, file)
		}
	}
	return files, errors.Join(problems...)
}
