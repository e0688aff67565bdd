package days

import (
	"cmp"
	"context"
	"strconv"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// RecordEvents adds events to a day. One bad event refuses them all.
func (s *Service) RecordEvents(ctx context.Context, request *restockv1.RecordEventsRequest) (*restockv1.RecordEventsResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	day := policystore.DayKey{Key: key, Day: cmp.Or(request.DayId, request.Date)}
	if err := cmp.Or(err, daylog.CheckDate("date", request.Date), daylog.CheckID("day_id", day.Day)); err != nil {
		return nil, err
	}
	if first := s.firstKept(); request.Date < first {
		return nil, fault.InvalidRequest.Fieldf("date",
			"%s is past the journal's retention, which keeps the days from %s on", request.Date, first)
	}
	for i, event := range request.Events {
		if err := daylog.Validate("events["+strconv.Itoa(i)+"].", event); err != nil {
			return nil, err
		}
	}
	receipt, err := s.journal.Record(ctx, day, request.Date, request.Events)
	if err != nil {
		return nil, s.failed(ctx, err)
	}
	return receipt, nil
}

// EraseDays erases a day, a route's days or a customer. Erasing what is not there succeeds.
func (s *Service) EraseDays(ctx context.Context, request *restockv1.EraseDaysRequest) (*restockv1.EraseDaysResponse, error) {
	if request.RouteId == "" && (request.Customer == "" || request.DayId != "") {
		return nil, fault.InvalidRequest.Fieldf("route_id", "is required, unless a customer is to be erased from every route")
	}
	if request.Customer != "" {
		if err := daylog.CheckCustomer("customer", request.Customer); err != nil {
			return nil, err
		}
	}
	asked, err := newScope(ctx, request.RouteId, request.DayId)
	if err != nil {
		return nil, err
	}
	response := new(restockv1.EraseDaysResponse)
	for _, query := range asked.queries() {
		erased, err := s.journal.Erase(ctx, query, request.Customer)
		if response.Days += uint32(erased); err != nil {
			return nil, s.failed(ctx, err)
		}
	}
	// The log must not keep the name of a customer that asked to be forgotten.
	s.options.Logger.Info("erased from the journal", "fleet", asked.Fleet, "route", request.RouteId, "day", request.DayId,
		"one_customer", request.Customer != "", "days", response.Days)
	return response, nil
}
