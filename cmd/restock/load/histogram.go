package load

import (
	"math"
	"sync/atomic"
	"time"
)

// Latency holds percentiles of the time from a report to its answer, in seconds,
// each right to half a percent.
type Latency struct {
	P50  float64 `json:"p50"`
	P90  float64 `json:"p90"`
	P99  float64 `json:"p99"`
	P999 float64 `json:"p999"`
	Max  float64 `json:"max"`
}

// histogram counts durations in buckets 1 % apart, from a nanosecond to three hours,
// so that a run's memory does not grow with its length.
type histogram [3000]atomic.Int64

const bucketsPerE = 100

func (h *histogram) add(d time.Duration) {
	h[min(int(math.Round(bucketsPerE*math.Log(float64(max(d, 1))))), len(h)-1)].Add(1)
}

func (h *histogram) summarize() (count int64, latency Latency) {
	for i := range h {
		count += h[i].Load()
	}
	if count == 0 {
		return 0, Latency{}
	}
	perMille := func(share int64) float64 {
		bucket := -1
		for rest := (count*share + 999) / 1000; rest > 0; rest -= h[bucket].Load() {
			bucket++
		}
		return time.Duration(math.Exp(float64(bucket) / bucketsPerE)).Seconds()
	}
	return count, Latency{perMille(500), perMille(900), perMille(990), perMille(999), perMille(1000)}
}
