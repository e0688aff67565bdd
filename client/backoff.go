package client

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"google.golang.org/grpc/backoff"
)

// retries paces both gRPC's connections and our streams. The jitter keeps a fleet
// from coming back in step after a restart.
var retries = backoff.Config{BaseDelay: 100 * time.Millisecond, Multiplier: 1.6, Jitter: 0.3, MaxDelay: 10 * time.Second}

// pause waits before a retry, 0 first, and reports false if ctx ended meanwhile.
func pause(ctx context.Context, retry int) bool {
	delay := min(float64(retries.BaseDelay)*math.Pow(retries.Multiplier, float64(retry)), float64(retries.MaxDelay))
	select {
	case <-ctx.Done():
		return false
	case <-time.After(time.Duration(delay * (1 + retries.Jitter*(2*rand.Float64()-1)))):
		return true
	}
}
