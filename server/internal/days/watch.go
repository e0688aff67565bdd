package days

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v7"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/heartbeat"
)

// maxNoted bounds what a slow watch holds. Past it, the watch looks for the changes itself.
const maxNoted = 2000

// watch is one call of WatchDays. Nothing is queued for it but the names of changed days,
// which it reads at its own pace. A slow one skips states, and still gets each day's latest.
type watch struct {
	*Service
	asked scope
	send  func(*restockv1.WatchDaysResponse) error
	end   context.CancelCauseFunc
	woken chan struct{}
	// news is guarded by the set of watches.
	news news

	// All changes up to reached have been sent, and cursor says so to the caller.
	reached policystore.Mark
	cursor  string
}

// news says which of a watch's days have changed, up to some change.
type news struct {
	days    map[policystore.DayKey]int64
	unknown bool
	upTo    policystore.Mark
}

// WatchDays sends the matching days, a marker, and then each day that changes. Once past
// the marker it waits out an outage of the journal, and then catches up.
func (s *Service) WatchDays(request *restockv1.WatchDaysRequest, stream restockv1.DayService_WatchDaysServer) error {
	asked, err := newScope(stream.Context(), request.RouteId, request.DayId)
	if err := cmp.Or(err, optionalDate("date", request.Date)); err != nil {
		return err
	}
	asked.From, asked.To, asked.WithFolded = request.Date, request.Date, true

	ctx, end := context.WithCancelCause(stream.Context())
	defer end(nil)
	defer context.AfterFunc(s.life, func() { end(errClosed) })()
	send, stop := heartbeat.Start(s.options.Heartbeat, stream.Send, func(last *restockv1.WatchDaysResponse) *restockv1.WatchDaysResponse {
		if last == nil {
			return &restockv1.WatchDaysResponse{Cursor: request.Cursor}
		}
		return &restockv1.WatchDaysResponse{Cursor: last.Cursor}
	})
	defer stop()
	w := &watch{Service: s, asked: asked, send: send, end: end, woken: make(chan struct{}, 1)}
	s.watches.add(w)
	defer s.watches.remove(w)

	for err = w.begin(ctx, request.Cursor); err == nil; {
		err = w.next(ctx)
	}
	if ctx.Err() != nil {
		return fault.From(context.Cause(ctx))
	}
	return err
}

func (w *watch) begin(ctx context.Context, cursor string) error {
	last, err := w.journal.LastDayChange(ctx)
	if err != nil {
		return w.failed(ctx, err)
	}
	if cursor != "" {
		if err := w.resume(ctx, cursor); err != nil {
			return err
		}
	}
	if err := w.sendChanged(ctx, w.asked); err != nil {
		return err
	}
	w.watches.show(last)
	w.reach(last)
	return w.send(&restockv1.WatchDaysResponse{CaughtUp: true, Cursor: w.cursor})
}

// resume goes on from a cursor, if the journal still has the change that it names.
func (w *watch) resume(ctx context.Context, cursor string) error {
	mark, ok := readCursor(cursor)
	if !ok {
		return fault.InvalidRequest.Fieldf("cursor", "is not the cursor of an earlier watch")
	}
	switch held, err := w.holds(ctx, mark); {
	case err != nil:
		return w.failed(ctx, err)
	case !held:
		return w.send(&restockv1.WatchDaysResponse{Restarted: true})
	}
	w.reach(mark)
	return nil
}

// next waits for news and sends it.
func (w *watch) next(ctx context.Context) error {
	select {
	case <-w.woken:
	case <-ctx.Done():
		return ctx.Err()
	}
	told := w.watches.take(w)
	pauses := backoff.NewExponentialBackOff()
	pauses.MaxInterval = 5 * time.Second
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		err := w.sendNews(ctx, told)
		if err != nil && !fault.StoreUnavailable.Is(err) {
			w.end(err)
		}
		return struct{}{}, err
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(0))
	if err != nil || told.upTo.Sequence <= w.reached.Sequence {
		return err
	}
	w.reach(told.upTo)
	return w.send(&restockv1.WatchDaysResponse{Cursor: w.cursor})
}

func (w *watch) sendNews(ctx context.Context, told news) error {
	if told.unknown {
		return w.sendChanged(ctx, w.asked)
	}
	for day, sequence := range told.days {
		if sequence <= w.reached.Sequence {
			continue
		}
		one := w.asked
		one.routes, one.Day = []string{day.Route}, day.Day
		if err := w.sendChanged(ctx, one); err != nil {
			return err
		}
	}
	return nil
}

// sendChanged sends the days of a scope that have changed since the cursor.
func (w *watch) sendChanged(ctx context.Context, asked scope) error {
	asked.ChangedAfter, asked.WithErased = w.reached.Sequence, w.cursor != ""
	return w.scan(ctx, asked, func(head policystore.DayHead) (bool, error) {
		day, err := w.sum(ctx, head)
		if err != nil {
			return false, err
		}
		w.watches.show(head.Mark)
		message := &restockv1.WatchDaysResponse{Day: day, Erased: day == nil, Cursor: w.cursor}
		if message.Erased {
			message.Day = &restockv1.Day{RouteId: head.Route, DayId: head.Day, Date: head.Date}
		}
		return true, w.send(message)
	})
}

// note needs the lock of the set of watches.
func (w *watch) note(change policystore.DayChange) {
	if w.asked.Day != "" && w.asked.Day != change.Day || w.asked.From != "" && w.asked.From != change.Date {
		return
	}
	if w.news.days == nil {
		w.news.days = make(map[policystore.DayKey]int64)
	}
	if w.news.unknown = w.news.unknown || len(w.news.days) == maxNoted; !w.news.unknown {
		w.news.days[change.DayKey] = change.Sequence
	}
	w.news.upTo = change.Mark
	w.wake()
}

func (w *watch) wake() {
	select {
	case w.woken <- struct{}{}:
	default:
	}
}

func (w *watch) reach(mark policystore.Mark) {
	w.reached = mark
	w.cursor = token("watch", strconv.FormatInt(mark.Sequence, 10), strconv.FormatInt(mark.Time.UnixMicro(), 10))
}

func readCursor(cursor string) (mark policystore.Mark, ok bool) {
	var number, micros string
	ok = readToken(cursor, "watch", &number, &micros)
	sequence, badNumber := strconv.ParseInt(number, 10, 64)
	changed, badTime := strconv.ParseInt(micros, 10, 64)
	return policystore.Mark{Sequence: sequence, Time: time.UnixMicro(changed)}, ok && badNumber == nil && badTime == nil
}
