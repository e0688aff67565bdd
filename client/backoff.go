package client

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v7"
	grpcbackoff "google.golang.org/grpc/backoff"
)

// retries paces both gRPC's connections and our calls. The jitter keeps a fleet
// from coming back in step after a restart.
var retries = grpcbackoff.Config{BaseDelay: 100 * time.Millisecond, Multiplier: 1.6, Jitter: 0.3, MaxDelay: 10 * time.Second}

func newBackOff() *backoff.ExponentialBackOff {
	return &backoff.ExponentialBackOff{
		InitialInterval: retries.BaseDelay, Multiplier: retries.Multiplier, RandomizationFactor: retries.Jitter, MaxInterval: retries.MaxDelay,
	}
}

// pause waits before a retry, and reports false if ctx ended meanwhile.
func pause(ctx context.Context, delays backoff.BackOff) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(delays.NextBackOff()):
		return true
	}
}
