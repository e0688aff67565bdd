package client

import (
	"context"
	"errors"
	"io"
	"sync"

	"google.golang.org/grpc/codes"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// exchange uses the open stream or a new one, and keeps it only if all went well.
func (l *link) exchange(ctx context.Context, reports []*restockv1.Report, receive func(*restockv1.DriveResponse)) (err error) {
	lifetime := l.lifetime
	if l.stream == nil {
		lifetime, l.hangUp = context.WithCancel(lifetime)
	}
	var sending sync.WaitGroup
	denied := false // a stream keeps its token, and the next one may have a better
	spare := context.AfterFunc(ctx, l.hangUp)
	defer func() {
		if !spare() || err != nil || denied {
			l.hangUp()
			l.stream = nil
		}
		sending.Wait()
	}()
	if l.stream == nil {
		if l.stream, err = l.client.policies.Drive(lifetime); err != nil {
			return err
		}
	}

	stream := l.stream
	sending.Go(func() {
		for _, report := range reports {
			if stream.Send(&restockv1.DriveRequest{Report: report}) != nil {
				return // Recv learns why
			}
		}
	})
	for range reports {
		response, err := stream.Recv()
		if err != nil {
			return endedEarly(err)
		}
		denied = denied || codes.Code(response.GetError().GetCode()) == codes.PermissionDenied
		receive(response)
	}
	return nil
}

// endedEarly gives a cause to a stream that ended well while answers were due.
func endedEarly(err error) error {
	if errors.Is(err, io.EOF) {
		return linkDown.Errorf("the stream ended early")
	}
	return err
}
