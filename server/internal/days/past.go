package days

import (
	"context"
	"fmt"
	"hash/fnv"
	"time"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Past returns a route's latest days that have visits and are dated before a date, the
// latest first. Its time depends on the limit, and not on the size of the journal.
func (s *Service) Past(ctx context.Context, key policystore.Key, before string, limit int) ([]*restockv1.Day, error) {
	heads, err := s.past(ctx, key, before, policystore.DayQuery{Limit: limit, WithFolded: true})
	if err != nil {
		return nil, err
	}
	days := make([]*restockv1.Day, 0, len(heads))
	for _, head := range heads {
		day, err := s.sum(ctx, head)
		if err != nil {
			return nil, err
		}
		if day != nil {
			days = append(days, day)
		}
	}
	return days, nil
}

// PastVersion returns a number that changes whenever the result of Past would, for much
// less work. To cache what is made from the past, read its version first.
func (s *Service) PastVersion(ctx context.Context, key policystore.Key, before string, limit int) (uint64, error) {
	heads, err := s.past(ctx, key, before, policystore.DayQuery{Limit: limit})
	version := fnv.New64a()
	for _, head := range heads {
		fmt.Fprintln(version, head.Sequence, head.Time.UnixMicro())
	}
	return version.Sum64(), err
}

func (s *Service) past(ctx context.Context, key policystore.Key, before string, query policystore.DayQuery) ([]policystore.DayHead, error) {
	date, err := time.Parse(time.DateOnly, before)
	if err != nil {
		return nil, daylog.CheckDate("date", before)
	}
	query.Key, query.To, query.Visited, query.Backwards = key, date.AddDate(0, 0, -1).Format(time.DateOnly), true, true
	heads, err := s.journal.Days(ctx, query)
	if err != nil {
		return nil, s.failed(ctx, err)
	}
	return heads, nil
}
