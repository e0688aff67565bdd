package client

import (
	"cmp"
	"crypto/rand"
	"slices"
	"sync"

	"github.com/restockd/restock/client/internal/outbox"
	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// vehicleSource begins the source of every event that a driver's app writes.
	vehicleSource = "driver-"
	sourceNote    = "source"
)

// journal is this device's copy of one day's events. Adding to it never waits for
// the server; see sync.go for how the two come to agree.
type journal struct {
	client               *Client
	routeID, dayID, date string
	folder               outbox.Folder
	key                  string
	source               string

	wake    chan struct{} // there is something to send
	changed chan struct{} // someone else has added events
	turn    chan struct{} // held while sending

	mu      sync.Mutex
	events  []*restockv1.Event
	known   map[daylog.ID]bool
	unsent  []*outbox.Batch
	saveErr error
}

func loadJournal(c *Client, routeID, dayID, date string) *journal {
	j := &journal{
		client: c, routeID: routeID, dayID: dayID, date: date,
		folder: outbox.Folder(c.options.PolicyDir), key: outbox.Key(routeID, dayID),
		wake: make(chan struct{}, 1), changed: make(chan struct{}, 1), turn: make(chan struct{}, 1),
		known: make(map[daylog.ID]bool), source: vehicleSource + rand.Text()[:12],
	}
	unsent, unsentErr := j.folder.Unsent(j.key)
	sent, sentErr := j.folder.Sent(j.key)
	j.unsent, j.saveErr = unsent, cmp.Or(unsentErr, sentErr)
	for _, batch := range slices.Concat(sent, unsent) {
		j.date = batch.Date
		j.learn(batch.Events)
	}
	return j
}

// takeOverSource goes on writing as the last app did, since a day has only so many
// sources. After a crash there is no note, for some of its numbers may be used unseen.
func (j *journal) takeOverSource() {
	if note := j.folder.TakeNote(j.key, sourceNote); len(note) > 0 && j.saveErr == nil {
		j.source = string(note)
	}
}

func (j *journal) handOverSource() {
	if len(j.all()) > 0 && j.saveError() == nil {
		j.folder.PutNote(j.key, sourceNote, []byte(j.source))
	}
}

// learn returns those of the events that are new. The caller holds mu.
func (j *journal) learn(events []*restockv1.Event) (fresh []*restockv1.Event) {
	for _, event := range events {
		if id := daylog.IDOf(event); !j.known[id] {
			j.known[id], fresh = true, append(fresh, event)
		}
	}
	j.events = append(j.events, fresh...)
	return fresh
}

func (j *journal) batch(events []*restockv1.Event) *outbox.Batch {
	return &outbox.Batch{RouteId: j.routeID, DayId: j.dayID, Date: j.date, Events: events}
}

// add records this device's events. If the disk fails, they can still be sent.
func (j *journal) add(events []*restockv1.Event) {
	batch := j.batch(events)
	err := j.folder.Add(batch)
	j.mu.Lock()
	defer j.mu.Unlock()
	j.learn(events)
	j.unsent, j.saveErr = append(j.unsent, batch), cmp.Or(j.saveErr, err)
	signal(j.wake)
}

// merge takes in the events that the server has.
func (j *journal) merge(events []*restockv1.Event) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if fresh := j.learn(events); len(fresh) > 0 {
		j.saveErr = cmp.Or(j.saveErr, j.folder.Keep(j.batch(fresh)))
		signal(j.changed)
	}
}

func (j *journal) all() []*restockv1.Event {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clip(j.events)
}

func (j *journal) waiting() []*outbox.Batch {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clip(j.unsent)
}

// counts returns how many events are known here, and how many of them are unsent.
func (j *journal) counts() (known, unsent int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, batch := range j.unsent {
		unsent += len(batch.Events)
	}
	return len(j.events), unsent
}

func (j *journal) saveError() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.saveErr
}

func signal(to chan struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}
