package pool

import (
	"runtime"
	"time"
)

// Go has no priorities, and a spare core is not enough when drivers keep the others
// busy. So after a solve its worker rests, in proportion to the rate of decisions.
const (
	// At this many decisions a second and core, a rest is as long as its solve.
	evenRate = 2000
	// These keep a preload moving under any load.
	maxRestPerSolve = 4
	maxRest         = 100 * time.Millisecond
)

// restAfter takes the rate from the decisions made during some recent time.
func restAfter(solve time.Duration, decisions uint64, during time.Duration) time.Duration {
	rate := float64(decisions) / float64(runtime.GOMAXPROCS(0)) * float64(time.Second) / float64(max(during, 1))
	return min(time.Duration(float64(solve)*min(rate/evenRate, maxRestPerSolve)), maxRest)
}
