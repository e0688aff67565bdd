package pool

import "time"

// Go has no priorities, and a spare core is not enough when drivers keep the others
// busy. So after a solve its worker rests, for a time that grows with the decisions
// made meanwhile: about as long as the solve at 2,000 a second and core.
const (
	restPerDecision = 500 * time.Microsecond
	// These keep a preload moving under any load.
	maxRestPerSolve = 4
	maxRest         = 100 * time.Millisecond
)

func restAfter(solve time.Duration, decisions uint64, cores int) time.Duration {
	return min(time.Duration(decisions)*restPerDecision/time.Duration(cores), maxRestPerSolve*solve, maxRest)
}
