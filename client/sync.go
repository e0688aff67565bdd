package client

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/client/internal/outbox"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// journalTimeout bounds one call to the journal that nobody is waiting for.
const journalTimeout = 30 * time.Second

// SendOutbox sends the events that wait in Options.PolicyDir, of whatever day. An
// open [Workday] does this by itself; call it when the app has none open.
func (c *Client) SendOutbox(ctx context.Context) error { return c.sendOutbox(ctx, "") }

func (c *Client) sendOutbox(ctx context.Context, exceptKey string) error {
	folder := outbox.Folder(c.options.PolicyDir)
	batches, err := folder.Unsent("")
	byDay := make(map[string][]*outbox.Batch)
	for _, batch := range batches {
		if key := outbox.Key(batch.RouteId, batch.DayId); key != exceptKey {
			byDay[key] = append(byDay[key], batch)
		}
	}
	for _, batches := range byDay {
		if _, sendErr := c.record(ctx, batches); sendErr != nil {
			err = errors.Join(sendErr, err)
		}
	}
	return err
}

// record sends batches of one day as one, and returns how many events the day now has.
func (c *Client) record(ctx context.Context, batches []*outbox.Batch) (int, error) {
	ctx, _, stop := c.whileHeard(ctx, journalTimeout)
	defer stop()
	request := &restockv1.RecordEventsRequest{RouteId: batches[0].RouteId, DayId: batches[0].DayId, Date: batches[0].Date}
	for _, batch := range batches {
		request.Events = append(request.Events, batch.Events...)
	}
	response, err := c.Journal().RecordEvents(ctx, request)
	if err != nil {
		return 0, err
	}
	if response.EventCount == 0 { // an empty reply is a valid one to gRPC, and anyone can send it
		return 0, linkDown.Errorf("%s did not confirm the events", c.target)
	}
	for _, batch := range batches {
		outbox.Folder(c.options.PolicyDir).MarkSent(batch)
	}
	return int(response.EventCount), nil
}

// catchUp brings the day up to date when it is opened, as far as it can in a moment.
// Earlier days go first, since today's plan may learn from them.
func (j *journal) catchUp(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, j.client.options.AnswerTimeout)
	defer cancel()
	_ = j.client.sendOutbox(ctx, j.key) // start tries again
	response, err := j.getDay(ctx)
	if err == nil {
		j.date = cmp.Or(response.GetDay().GetDate(), j.date)
		j.merge(response.Events)
		return
	}
	if fault.From(err).Code != codes.NotFound || len(j.events) == 0 {
		return
	}
	// The server has lost the day or erased it. One that is over stays erased, and one
	// that is still being driven is sent anew.
	if _, unsent := j.counts(); unsent == 0 && daylog.Fold(j.events).State == restockv1.DayState_DAY_STATE_ENDED {
		j.folder.Forget(j.key)
		j.events, j.known = nil, make(map[daylog.ID]bool)
		return
	}
	sent, _ := j.folder.Sent(j.key)
	j.unsent = append(sent, j.unsent...)
}

// start keeps the day and the server in step until ctx ends.
func (j *journal) start(ctx context.Context, running *sync.WaitGroup) {
	running.Go(func() {
		j.folder.Sweep(shelfLife, j.key)
		persist(ctx, func() error { return j.client.sendOutbox(ctx, j.key) })
	})
	running.Go(func() {
		for ctx.Err() == nil {
			persist(ctx, func() error { return j.send(ctx) })
			select {
			case <-j.wake:
			case <-ctx.Done():
			}
		}
	})
	running.Go(func() {
		for delays := newBackOff(); ; {
			j.watch(ctx, delays.Reset)
			if !pause(ctx, delays) {
				return
			}
		}
	})
}

// persist retries refusals too: the next token may be accepted, and nothing may be lost.
func persist(ctx context.Context, try func() error) {
	delays := newBackOff()
	for try() != nil {
		if !pause(ctx, delays) {
			return
		}
	}
}

// send returns once the server has all that was waiting.
func (j *journal) send(ctx context.Context) error {
	select {
	case j.turn <- struct{}{}:
		defer func() { <-j.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	batches := j.waiting()
	if len(batches) == 0 {
		return nil
	}
	stored, err := j.client.record(ctx, batches)
	if err != nil {
		return err
	}
	j.mu.Lock()
	j.unsent = slices.Clone(j.unsent[len(batches):])
	j.mu.Unlock()
	if known, unsent := j.counts(); stored > known-unsent {
		_ = j.fetch(ctx) // the next send tries again
	}
	return nil
}

// watch follows one stream until it fails, and fetches what others add to the day.
func (j *journal) watch(ctx context.Context, working func()) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	stream, err := j.client.Journal().WatchDays(ctx, &restockv1.WatchDaysRequest{RouteId: j.routeID, Date: j.date, DayId: j.dayID})
	for err == nil {
		var news *restockv1.WatchDaysResponse
		news, err = stream.Recv()
		if known, _ := j.counts(); int(news.GetDay().GetEventCount()) > known {
			err = j.fetch(ctx)
		}
		if news.GetCaughtUp() && err == nil {
			working()
		}
	}
}

func (j *journal) fetch(ctx context.Context) error {
	response, err := j.getDay(ctx)
	j.merge(response.GetEvents())
	return err
}

func (j *journal) getDay(ctx context.Context) (*restockv1.GetDayResponse, error) {
	ctx, _, stop := j.client.whileHeard(ctx, journalTimeout)
	defer stop()
	return j.client.Journal().GetDay(ctx, &restockv1.GetDayRequest{RouteId: j.routeID, DayId: j.dayID})
}
