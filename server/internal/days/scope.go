package days

import (
	"cmp"
	"context"
	"slices"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/server/internal/gate"
)

// scope is the days that a request asks for, among those that its caller may see.
type scope struct {
	policystore.DayQuery
	// routes has the ids to ask for. An empty id stands for the whole fleet.
	routes []string
}

func newScope(ctx context.Context, route, day string) (scope, error) {
	call := gate.From(ctx)
	s := scope{routes: []string{route}}
	s.Fleet, s.Day = call.Fleet, day
	if route != "" {
		if _, err := call.Key(route, fault.InvalidRequest); err != nil {
			return s, err
		}
	} else if call.Routes != nil {
		s.routes = slices.Compact(slices.Sorted(slices.Values(call.Routes)))
		s.routes = slices.DeleteFunc(s.routes, func(id string) bool { return id == "" })
	}
	if day != "" {
		return s, daylog.CheckID("day_id", day)
	}
	return s, nil
}

// newPeriod is newScope for the days from one date to another. Either may be empty.
func newPeriod(ctx context.Context, route, from, to string) (scope, error) {
	s, err := newScope(ctx, route, "")
	if err := cmp.Or(err, optionalDate("from_date", from), optionalDate("to_date", to)); err != nil {
		return s, err
	}
	if to != "" && to < from {
		return s, fault.InvalidRequest.Fieldf("to_date", "%s is before the first date, %s", to, from)
	}
	s.From, s.To = from, to
	return s, nil
}

func optionalDate(field, date string) error {
	if date == "" {
		return nil
	}
	return daylog.CheckDate(field, date)
}

func (s scope) queries() []policystore.DayQuery {
	queries := make([]policystore.DayQuery, len(s.routes))
	for i, route := range s.routes {
		queries[i] = s.DayQuery
		queries[i].Route = route
	}
	return queries
}

// scanPage bounds the memory that a scan takes.
const scanPage = 200

// scan calls visit for each day of a scope, in order, until that returns false or an error.
func (s *Service) scan(ctx context.Context, asked scope, visit func(policystore.DayHead) (bool, error)) error {
	asked.Limit = min(cmp.Or(asked.Limit, scanPage), scanPage)
	for {
		var heads []policystore.DayHead
		for _, query := range asked.queries() {
			some, err := s.journal.Days(ctx, query)
			if err != nil {
				return s.failed(ctx, err)
			}
			heads = append(heads, some...)
			slices.SortFunc(heads, func(a, b policystore.DayHead) int {
				return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Route, b.Route), cmp.Compare(a.Day, b.Day))
			})
			heads = heads[:min(len(heads), asked.Limit)]
		}
		for _, head := range heads {
			if more, err := visit(head); !more || err != nil {
				return err
			}
		}
		if len(heads) < asked.Limit {
			return nil
		}
		asked.After = &heads[len(heads)-1].DayChange
	}
}
