package load

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// connectAtOnce keeps within a listener's backlog.
	connectAtOnce = 64
	// patience is how long an answer is awaited when connecting, and after a run's end,
	// when every vehicle of a large fleet has a report under way.
	patience = 15 * time.Second
)

var errSilent = fmt.Errorf("no answer in %v", patience)

// Fleet is vehicles that each hold a connection and a Drive stream.
type Fleet struct {
	vehicles []*vehicle
	hangUp   context.CancelFunc
}

// Connect shares the scripts out among a number of vehicles, and returns once each
// has had an answer. The fleet hangs up when the context ends.
func Connect(ctx context.Context, dial func(vehicle int) (*grpc.ClientConn, error), scripts []Script, vehicles int) (*Fleet, error) {
	if len(scripts) == 0 {
		return nil, errors.New("there is no route to drive")
	}
	f := &Fleet{vehicles: make([]*vehicle, vehicles)}
	ctx, f.hangUp = context.WithCancel(ctx)
	group, failed := errgroup.WithContext(ctx)
	group.SetLimit(connectAtOnce)
	for i := 0; i < vehicles && failed.Err() == nil; i++ {
		script := scripts[i%len(scripts)]
		// Vehicles on one script start apart, so that they do not all ask the same.
		v := &vehicle{script: script, next: 7 * i % len(script.Exchanges)}
		f.vehicles[i] = v
		group.Go(func() (err error) {
			if v.conn, err = dial(i); err == nil {
				err = v.open(ctx)
			}
			if err != nil {
				return fmt.Errorf("connect vehicle %d of %d: %w", i+1, vehicles, err)
			}
			return nil
		})
	}
	if err := errors.Join(group.Wait(), ctx.Err()); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close ends every connection.
func (f *Fleet) Close() {
	f.hangUp()
	for _, v := range f.vehicles {
		if v != nil && v.conn != nil {
			_ = v.conn.Close()
		}
	}
}

type vehicle struct {
	conn   *grpc.ClientConn
	stream restockv1.PolicyService_DriveClient
	script Script
	next   int
}

func (v *vehicle) open(ctx context.Context) (err error) {
	silence := time.AfterFunc(patience, func() { _ = v.conn.Close() })
	var refusal error
	if v.stream, err = restockv1.NewPolicyServiceClient(v.conn).Drive(ctx); err == nil {
		refusal, err = v.ask()
	}
	if !silence.Stop() {
		return errSilent
	}
	return errors.Join(refusal, err)
}
