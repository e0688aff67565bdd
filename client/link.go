package client

import (
	"context"
	"sync"

	"google.golang.org/grpc"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// link is a day's Drive stream, through outages.
//
// A stream on which anything went wrong is thrown away with whatever is still in
// it, so a late answer can never be taken for that of a later report.
type link struct {
	client   *Client
	probe    *restockv1.Report // a harmless question, to learn that the server is back
	lifetime context.Context
	end      context.CancelFunc
	probing  sync.WaitGroup

	mu     sync.Mutex // held for a whole exchange
	stream restockv1.PolicyService_DriveClient
	hangUp context.CancelFunc
	outage error // while set, nobody waits for the server
}

func newLink(c *Client, probe *restockv1.Report) *link {
	l := &link{client: c, probe: probe}
	l.lifetime, l.end = context.WithCancel(c.lifetime)
	return l
}

func (l *link) close() {
	l.end()
	l.mu.Lock() // an exchange may be about to start probing
	l.stream = nil
	l.mu.Unlock()
	l.probing.Wait()
}

// ask returns the responses to the first reports, and why the rest have none.
func (l *link) ask(ctx context.Context, reports []*restockv1.Report) (responses []*restockv1.DriveResponse, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.lifetime.Err() != nil:
		return nil, errClosed
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case l.outage != nil:
		return nil, l.outage
	}

	ctx, heard, stop := l.client.whileHeard(ctx, l.client.options.AnswerTimeout)
	defer stop()
	// A stream may have ended while it lay idle, with its token or its replica, so
	// only the second failure in a row says something about the present.
	for failures := 0; len(responses) < len(reports) && failures < 2 && ctx.Err() == nil; failures++ {
		err = l.exchange(ctx, reports[len(responses):], func(response *restockv1.DriveResponse) {
			responses, failures = append(responses, response), 0
			heard()
		})
	}
	switch {
	case len(responses) == len(reports):
		return responses, nil
	case l.lifetime.Err() != nil:
		return responses, errClosed
	case err == nil:
		err = ctx.Err()
	}
	if err = l.client.explain(ctx, err); IsOutage(err) {
		l.markDown(err)
	}
	return responses, err
}

func (l *link) currentOutage() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.outage
}

// suspect begins an outage that another call has run into.
func (l *link) suspect(outage error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.outage == nil && l.lifetime.Err() == nil {
		l.markDown(outage)
	}
}

// markDown begins an outage. The caller holds mu, or has not shared the link yet.
func (l *link) markDown(outage error) {
	l.outage = outage
	l.probing.Go(func() {
		for delays := newBackOff(); pause(l.lifetime, delays); {
			if l.serverAnswers() {
				break
			}
		}
		l.mu.Lock()
		defer l.mu.Unlock()
		l.outage = nil
	})
}

// serverAnswers counts a refusal as an answer: the next report will bring it to the caller.
func (l *link) serverAnswers() bool {
	ctx, cancel := context.WithTimeout(l.lifetime, connectTimeout)
	defer cancel()
	_, err := l.client.policies.Decide(ctx, &restockv1.DecideRequest{Report: l.probe}, grpc.WaitForReady(true))
	return !IsOutage(l.client.explain(ctx, err))
}
