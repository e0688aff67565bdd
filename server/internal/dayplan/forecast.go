package dayplan

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// A day is planned again as its stops and pace change, each time from the same forecast.
	forecastBytes = 64 << 20
	// journalPatience keeps a journal that is locked or slow from holding up a driver's plan.
	journalPatience = 2 * time.Second

	journalAway = "the recorded days cannot be read just now, so this plan uses the amounts that the route gives"
)

// forecastKey has the policy's id, since a restored store can give a revision number out again.
type forecastKey struct {
	route    policystore.Key
	revision uint32
	policyID string
	date     string
	learns   bool
	past     uint64
}

// forecast returns what to expect of a revision's customers on a date.
func (p *Planner) forecast(ctx context.Context, workers Workers, key policystore.Key, base policystore.Revision, date string) (_ *forecast.Forecast, warnings []string, err error) {
	name := forecastKey{route: key, revision: base.Number, policyID: base.Policy.ID(), date: date}
	if known, ok := p.forecasts.get(name); ok {
		return known, nil, nil // of a route that does not learn
	}
	stored, err := p.routes.Route(ctx, key, base.Number)
	if err != nil {
		return nil, nil, err
	}

	var past []*restockv1.Day
	if name.learns = stored.Route.Learn; name.learns {
		brief, cancel := context.WithTimeout(ctx, journalPatience)
		defer cancel()
		if name.past, err = p.journal.PastVersion(brief, key, date, forecast.Memory); err == nil {
			if known, ok := p.forecasts.get(name); ok {
				return known, nil, nil
			}
			past, err = p.journal.Past(brief, key, date, forecast.Memory)
		}
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		} else if err != nil {
			p.log.Warn("a day was planned without the journal", "fleet", key.Fleet, "route", key.Route, "error", err)
			warnings = []string{journalAway}
		}
	}

	var made *forecast.Forecast
	err = workers.Do(ctx, func(context.Context) (err error) {
		made, err = forecast.New(stored.Route, date, past)
		return err
	})
	if err == nil && warnings == nil {
		p.forecasts.set(name, made, bytesOf(stored.Route))
	}
	return made, warnings, err
}

// bytesOf estimates a forecast's memory: the decoded route, and a table for each customer.
func bytesOf(route *restockv1.Route) int { return 4*proto.Size(route) + 2<<10*len(route.Customers) }
