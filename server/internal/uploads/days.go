package uploads

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// daysAtOnce lets days share the journal's commits.
const daysAtOnce = 16

// outcome is what became of one day.
type outcome int

const (
	unchanged outcome = iota
	recorded
	driven
	tooOld
)

// ImportDays implements the RPC.
func (s *Service) ImportDays(ctx context.Context, request *restockv1.ImportDaysRequest) (*restockv1.ImportDaysResponse, error) {
	if err := checkCounts(request, "route_ids", len(request.RouteIds)); err != nil {
		return nil, err
	}
	response := &restockv1.ImportDaysResponse{}
	return response, s.admit(ctx, request.History, func(ctx context.Context) error {
		var routes []*restockv1.Route
		for _, id := range request.RouteIds {
			stored, err := s.options.Routes.GetRoute(ctx, &restockv1.GetRouteRequest{RouteId: id})
			if err != nil {
				return err
			}
			routes = append(routes, stored.Route)
		}
		days, report, err := s.readDays(ctx, request, routes)
		if response.Report = report; days == nil {
			return err
		}
		counts, err := s.recordAll(ctx, request.RouteIds, days)
		response.Days, response.NewDays = counts[unchanged]+counts[recorded]+counts[driven]+counts[tooOld], counts[recorded]
		if counts[driven] > 0 {
			remark(report, warning, "days that a driver has recorded were left as they are (%d)", counts[driven])
		}
		if counts[tooOld] > 0 {
			remark(report, warning, "days that are older than the journal keeps were left out (%d)", counts[tooOld])
		}
		return err
	})
}

func (s *Service) recordAll(ctx context.Context, routes []string, days [][]*restockv1.Day) (map[outcome]uint32, error) {
	counts := map[outcome]uint32{}
	var mu sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(daysAtOnce)
	for i, route := range routes {
		for _, day := range days[i] {
			group.Go(func() error {
				result, err := s.record(ctx, route, day)
				mu.Lock()
				defer mu.Unlock()
				counts[result]++
				return err
			})
		}
	}
	return counts, group.Wait()
}

func (s *Service) record(ctx context.Context, route string, day *restockv1.Day) (outcome, error) {
	known, err := s.options.Journal.GetDay(ctx, &restockv1.GetDayRequest{RouteId: route, DayId: day.Date})
	if err != nil && !fault.DayNotFound.Is(err) {
		return unchanged, err
	}
	events, wasDriven := daylog.Imported(day.Date, day.Visits, known.GetEvents())
	switch {
	case wasDriven:
		return driven, nil
	case len(events) == 0:
		return unchanged, nil
	}
	receipt, err := s.options.Journal.RecordEvents(ctx, &restockv1.RecordEventsRequest{RouteId: route, Date: day.Date, Events: events})
	switch {
	case fault.InvalidRequest.Is(err) && fault.From(err).Field == "date": // it is a valid one
		return tooOld, nil
	case len(receipt.GetConflicts()) > 0:
		return unchanged, fault.RevisionConflict.Errorf("another import is writing %s; try again when it has finished", day.Date)
	}
	return recorded, err
}
