package days

import (
	"cmp"
	"context"
	"encoding/base64"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

const (
	defaultPageSize = 100
	maxPageSize     = 1000
	// maxPageBytes keeps a page within a stock client's 4 MiB.
	maxPageBytes = 1 << 20
)

// GetDay returns a day and all of its events.
func (s *Service) GetDay(ctx context.Context, request *restockv1.GetDayRequest) (*restockv1.GetDayResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err := cmp.Or(err, daylog.CheckID("day_id", request.DayId)); err != nil {
		return nil, err
	}
	day := policystore.DayKey{Key: key, Day: request.DayId}
	heads, err := s.journal.Days(ctx, policystore.DayQuery{DayKey: day, Limit: 1})
	var events []*restockv1.Event
	if len(heads) > 0 {
		events, err = s.journal.Events(ctx, day)
	}
	switch {
	case err != nil:
		return nil, s.failed(ctx, err)
	case len(events) == 0:
		return nil, fault.DayNotFound.Fieldf("day_id", "route %q has no day %q", key.Route, request.DayId)
	}
	return &restockv1.GetDayResponse{Day: named(daylog.Fold(events), heads[0]), Events: daylog.Order(events)}, nil
}

// ListDays returns one page of the days that the caller may see.
func (s *Service) ListDays(ctx context.Context, request *restockv1.ListDaysRequest) (*restockv1.ListDaysResponse, error) {
	asked, err := newPeriod(ctx, request.RouteId, request.FromDate, request.ToDate)
	if err != nil {
		return nil, err
	}
	if request.PageSize < 0 {
		return nil, fault.InvalidRequest.Fieldf("page_size", "is %d, and cannot be negative", request.PageSize)
	}
	if request.PageToken != "" {
		asked.After = new(policystore.DayChange)
		if !readToken(request.PageToken, "days", &asked.After.Date, &asked.After.Route, &asked.After.Day) {
			return nil, errPageToken
		}
	}
	size := min(cmp.Or(int(request.PageSize), defaultPageSize), maxPageSize)
	asked.Limit, asked.WithFolded = size+1, true

	page, bytes := new(restockv1.ListDaysResponse), 0
	err = s.scan(ctx, asked, func(head policystore.DayHead) (bool, error) {
		day, err := s.sum(ctx, head)
		if day == nil {
			return true, err
		}
		if bytes += proto.Size(day); len(page.Days) == size || len(page.Days) > 0 && bytes > maxPageBytes {
			last := page.Days[len(page.Days)-1]
			page.NextPageToken = token("days", last.Date, last.RouteId, last.DayId)
			return false, nil
		}
		page.Days = append(page.Days, day)
		return true, nil
	})
	if err != nil {
		return nil, err
	}
	return page, nil
}

// sum returns what a day adds up to, or nil if it has been erased.
func (s *Service) sum(ctx context.Context, head policystore.DayHead) (*restockv1.Day, error) {
	if head.Folded != nil {
		return named(head.Folded, head), nil
	}
	events, err := s.journal.Events(ctx, head.DayKey)
	switch {
	case err != nil:
		return nil, s.failed(ctx, err)
	case len(events) == 0:
		return nil, nil
	}
	return named(daylog.Fold(events), head), nil
}

// named gives a day what its events do not say.
func named(day *restockv1.Day, head policystore.DayHead) *restockv1.Day {
	day.RouteId, day.DayId, day.Date = head.Route, head.Day, head.Date
	if !head.Heard.IsZero() {
		day.LastHeardTime = timestamppb.New(head.Heard)
	}
	return day
}

var errPageToken = fault.InvalidRequest.Fieldf("page_token", "is not the next_page_token of an earlier page")

// token packs texts without control characters, after a word that says what they are for.
func token(kind string, parts ...string) string {
	return base64.RawURLEncoding.EncodeToString([]byte(kind + "\n" + strings.Join(parts, "\n")))
}

func readToken(token, kind string, into ...*string) bool {
	text, err := base64.RawURLEncoding.DecodeString(token)
	parts := strings.Split(string(text), "\n")
	if err != nil || parts[0] != kind || len(parts) != 1+len(into) {
		return false
	}
	for i, part := range parts[1:] {
		if *into[i] = part; !gate.CouldBeID(part) {
			return false
		}
	}
	return true
}
