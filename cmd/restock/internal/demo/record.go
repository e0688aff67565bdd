package demo

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/client"
)

const (
	// recordedDays is how far back the journal goes. Weekends are not driven.
	recordedDays = 28
	// stopInterval is how long a vehicle on the board takes from one stop to the next.
	stopInterval = time.Minute
)

// visitorsRound is left at the depot today, for the visitor to drive.
var visitorsRound = fleet[0]

func (c calendar) record(ctx context.Context, rounds []round) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, r := range rounds {
		group.Go(func() error {
			if err := c.recordRound(ctx, r); err != nil {
				return fmt.Errorf("%s: %w", r.id, err)
			}
			return nil
		})
	}
	return group.Wait()
}

// recordRound puts a route and drives its past days. It learns only from yesterday on:
// a day that follows its own pace is solved many times, and the visitor is waiting.
func (c calendar) recordRound(ctx context.Context, r round) error {
	route := r.route()
	if _, err := c.client.PutRoute(ctx, route); err != nil {
		return err
	}
	for daysAgo := recordedDays; daysAgo > 1; daysAgo-- {
		if weekday := c.date(daysAgo).Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			continue
		}
		if err := c.driveAll(ctx, r, daysAgo); err != nil {
			return err
		}
	}
	route.Learn = true
	if _, err := c.client.PutRoute(ctx, route); err != nil || r.id == visitorsRound.id { // its yesterday is told aloud
		return err
	}
	return c.driveAll(ctx, r, 1)
}

func (c calendar) driveAll(ctx context.Context, r round, daysAgo int) error {
	d, err := c.begin(ctx, r, daysAgo)
	if err != nil {
		return err
	}
	defer d.Close()
	for !d.isParked() {
		if err := d.advance(ctx); err != nil {
			return err
		}
	}
	return d.Flush(ctx)
}

// setOut begins today on every round, and puts all but the visitor's some way along.
// It returns those, which are closed with the client.
func (c calendar) setOut(ctx context.Context) (underWay []*driver, err error) {
	for i, r := range fleet {
		d, err := c.begin(ctx, r, 0)
		if err != nil {
			return nil, err
		}
		for range i * r.stops / (2 * len(fleet)) {
			err = errors.Join(err, d.advance(ctx))
		}
		if err = errors.Join(err, d.Flush(ctx)); err != nil {
			return nil, fmt.Errorf("%s: %w", r.id, err)
		}
		if r.id == visitorsRound.id {
			d.Close()
		} else {
			underWay = append(underWay, d)
		}
	}
	return underWay, nil
}

// keepDriving moves the vehicles on in turn, until ctx ends.
func keepDriving(ctx context.Context, drivers []*driver, interval time.Duration, failed func(*client.Workday, error)) {
	ticker := time.NewTicker(interval / time.Duration(len(drivers)))
	defer ticker.Stop()
	for turn := 0; ; turn++ {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if d := drivers[turn%len(drivers)]; !d.isParked() {
			if err := d.advance(ctx); err != nil && ctx.Err() == nil {
				failed(d.Workday, err)
			}
		}
	}
}
