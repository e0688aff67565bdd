package days

import (
	"context"
	"fmt"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// A page of a report ends with the route that passes one of these.
	reportRoutes = 1000
	reportTime   = 10 * time.Second
)

// ReportDays returns the results of one page of the routes that the caller may see.
func (s *Service) ReportDays(ctx context.Context, request *restockv1.ReportDaysRequest) (*restockv1.ReportDaysResponse, error) {
	asked, err := newPeriod(ctx, request.RouteId, request.FromDate, request.ToDate)
	if err != nil {
		return nil, err
	}
	var after string
	if request.PageToken != "" && !readToken(request.PageToken, "report", &after) {
		return nil, errPageToken
	}
	routes, err := s.routesAfter(ctx, asked, after)
	if err != nil {
		return nil, err
	}
	page, bytes, began := new(restockv1.ReportDaysResponse), 0, time.Now()
	for i, route := range routes {
		if i == reportRoutes || i > 0 && (bytes > maxPageBytes || time.Since(began) > reportTime) {
			page.NextPageToken = token("report", routes[i-1])
			break
		}
		results, err := s.report(ctx, asked, route)
		if err != nil && (request.RouteId != "" || !fault.RouteNotFound.Is(err)) {
			return nil, err
		}
		if results != nil {
			page.Routes, bytes = append(page.Routes, results), bytes+proto.Size(results)
		}
	}
	return page, nil
}

func (s *Service) routesAfter(ctx context.Context, asked scope, after string) (ids []string, err error) {
	if !slices.Contains(asked.routes, "") {
		return slices.DeleteFunc(slices.Clone(asked.routes), func(id string) bool { return id <= after }), nil
	}
	heads, err := s.journal.List(ctx, asked.Fleet, "", after, reportRoutes+1)
	if err != nil {
		return nil, s.failed(ctx, err)
	}
	for _, head := range heads {
		ids = append(ids, head.Route)
	}
	return ids, nil
}

// report returns nil for a route that has no ended day in the period.
func (s *Service) report(ctx context.Context, asked scope, id string) (results *restockv1.RouteResults, err error) {
	key := policystore.Key{Fleet: asked.Fleet, Route: id}
	latest, err := s.options.Routes.Route(ctx, key, 0)
	if err != nil {
		return nil, err
	}
	asked.routes = []string{id}
	days, err := s.endedDays(ctx, asked)
	if len(days) == 0 || err != nil {
		return nil, err
	}
	lost, err := s.findRoutes(ctx, key, days)
	if err != nil {
		return nil, err
	}
	err = s.options.Pool.Do(ctx, func(ctx context.Context) (err error) {
		results, err = forecast.Report(ctx, latest.Route, days)
		return err
	})
	if err != nil {
		return nil, err
	}
	if lost > 0 {
		results.Warnings = append(results.Warnings, fmt.Sprintf(
			"the route has changed since %d of these days were driven; they are costed with its present distances and vehicle", lost))
	}
	return results, nil
}

func (s *Service) endedDays(ctx context.Context, asked scope) (days []forecast.DrivenDay, err error) {
	err = s.scan(ctx, asked, func(head policystore.DayHead) (bool, error) {
		events, err := s.journal.Events(ctx, head.DayKey)
		if err != nil {
			return false, s.failed(ctx, err)
		}
		if day := daylog.Fold(events); day.State == restockv1.DayState_DAY_STATE_ENDED {
			days = append(days, forecast.DrivenDay{Day: named(day, head), Events: events})
		}
		return true, nil
	})
	return days, err
}

// findRoutes gives each day the revision that it was driven on, and counts those whose
// revision is past its retention.
func (s *Service) findRoutes(ctx context.Context, key policystore.Key, days []forecast.DrivenDay) (lost int, err error) {
	revisions := make(map[uint32]*restockv1.Route)
	for i := range days {
		number := days[i].Day.RouteRevision
		if number == 0 {
			continue
		}
		if _, known := revisions[number]; !known {
			stored, err := s.options.Routes.Route(ctx, key, number)
			if err != nil && !fault.RevisionNotFound.Is(err) {
				return 0, err
			}
			revisions[number] = stored.GetRoute()
		}
		if days[i].Route = revisions[number]; days[i].Route == nil {
			lost++
		}
	}
	return lost, nil
}
