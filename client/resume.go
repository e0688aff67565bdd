package client

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// OpenWorkday opens a route's day, or resumes it: from Options.PolicyDir after a crash,
// and from the server on another device. Nothing is recorded until the first action,
// which is usually [Workday.Advice]. The context covers only the opening.
func (c *Client) OpenWorkday(ctx context.Context, routeID string, options WorkdayOptions) (*Workday, error) {
	options.Date = cmp.Or(options.Date, time.Now().Format(time.DateOnly))
	options.DayID = cmp.Or(options.DayID, options.Date)
	if err := cmp.Or(daylog.CheckDate("date", options.Date), daylog.CheckID("day_id", options.DayID)); err != nil {
		return nil, err
	}
	w := &Workday{client: c, options: options, journal: loadJournal(c, routeID, options.DayID, options.Date)}
	if err := w.open(ctx); err != nil {
		if w.plan.day != nil {
			w.plan.day.Close()
		}
		return nil, err
	}
	w.journal.takeOverSource()
	w.lifetime, w.end = context.WithCancel(c.lifetime)
	w.journal.start(w.lifetime, &w.background)
	return w, nil
}

func (w *Workday) open(ctx context.Context) error {
	assumed := w.routeRevision()
	if err := w.openRoute(ctx); err != nil {
		return err
	}
	if w.plan.day.link.currentOutage() == nil {
		w.journal.catchUp(ctx)
	}
	if w.journal.date != w.options.Date {
		return fault.InvalidRequest.Fieldf("day_id", "%q is a day of %s, not of %s", w.options.DayID, w.journal.date, w.options.Date)
	}
	if revision := w.routeRevision(); revision != assumed && revision != w.route.revision {
		_ = w.openRoute(ctx) // if that fails, the revision at hand is the next best
	}
	w.resumePlan()
	return w.newDraft().checkChoice()
}

// routeRevision is the revision that the day is drawn from, or 0 for the latest.
func (w *Workday) routeRevision() uint32 {
	return cmp.Or(daylog.Fold(w.journal.all()).RouteRevision, w.options.Revision)
}

// openRoute gets the route's own policy, which names every stop and is the plan of last resort.
func (w *Workday) openRoute(ctx context.Context) error {
	routeID, revision := w.journal.routeID, w.routeRevision()
	day, err := w.client.OpenDay(ctx, routeID, revision)
	if err != nil && ctx.Err() == nil && daylog.Fold(w.journal.all()).State == restockv1.DayState_DAY_STATE_UNDER_WAY {
		// A refusal, as of an expired token, must not strand a vehicle that is on the road.
		if kept, keptErr := w.client.keptDay(routeID, revision); keptErr == nil {
			day, err = kept, nil
		}
	}
	if err != nil {
		return err
	}
	w.route = day
	w.usePlan(plan{day: day})
	return nil
}

func (w *Workday) resumePlan() {
	var facts planFacts
	if json.Unmarshal(w.journal.folder.Note(w.journal.key, planNote), &facts) != nil || facts.Revision == 0 {
		return
	}
	day, err := w.client.keptDay(w.journal.routeID, facts.Revision)
	if err != nil {
		return
	}
	if day.policyID != facts.PolicyID {
		day.Close()
		return
	}
	if outage := w.plan.day.link.currentOutage(); outage != nil {
		day.link.suspect(outage)
	}
	w.usePlan(plan{day, facts})
}
