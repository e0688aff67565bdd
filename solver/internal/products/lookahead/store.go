package lookahead

import "math"

const (
	// riskLimit is the least whole risk at which to restock. It stands for a hair above 1.
	riskLimit = 1001
	// riskError is how far a stored curve may lie from the fitted one.
	riskError = 12
)

// store writes a rule as product_rules.proto lays it out.
func (s *solver) store(r rule) (risks []uint32, limit uint32) {
	if !r.possible {
		return nil, 0
	}
	curves := make([][]uint32, len(s.Route.Products)+len(s.holds))
	for k, a := range s.axes {
		curves[a.input] = corners(r.risks[k])
	}
	for _, points := range curves {
		risks = append(append(risks, uint32(len(points)/2)), points...)
	}
	return risks, riskLimit
}

// corners returns the levels and risks of few points whose straight lines follow a
// curve, and cross the limit where it does. The flat ends need none.
func corners(curve []float64) (points []uint32) {
	whole := make([]int, len(curve))
	for level, risk := range curve {
		if whole[level] = int(math.Round(min(risk, 1) * (riskLimit - 1))); risk > 1 {
			whole[level] = riskLimit
		}
	}
	first, last := 0, len(whole)-1
	for first < last && whole[first+1] == whole[0] {
		first++
	}
	for last > first && whole[last-1] == whole[len(whole)-1] {
		last--
	}
	if first == last && whole[first] == 0 {
		return nil
	}
	for from := first; ; {
		points = append(points, uint32(from), uint32(whole[from]))
		if from == last {
			return points
		}
		from = farthestCorner(whole[:last+1], from)
	}
}

// farthestCorner narrows the slopes that pass near every point so far, until none is left.
func farthestCorner(whole []int, from int) (corner int) {
	low, high := math.Inf(-1), math.Inf(1)
	for level := from + 1; level < len(whole) && low <= high; level++ {
		rise, run := float64(whole[level]-whole[from]), float64(level-from)
		if slope := rise / run; slope >= low && slope <= high {
			corner = level
		}
		below, above := float64(riskError), float64(min(riskError, riskLimit-1-whole[level]))
		if whole[level] == riskLimit {
			below, above = 0, 0
		}
		low, high = max(low, (rise-below)/run), min(high, (rise+above)/run)
	}
	return corner
}
