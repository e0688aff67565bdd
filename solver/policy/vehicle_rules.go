package policy

import (
	"errors"
	"sort"
)

// The methods that ProductRules may name.
const (
	exactMethod     = "exact"
	lookaheadMethod = "lookahead"
)

// maxInputs is the most that a diagram or a stop's curves can read.
const maxInputs = 2 * maxProducts

// walk follows a decision diagram from a branch to its value.
func walk(nodes []uint32, branch uint32, inputs *[maxInputs]uint32) uint32 {
	for branch%2 == 1 {
		node := nodes[branch/2:]
		input, branches := inputs[node[0]], node[2:]
		passed := sort.Search(int(node[1])-1, func(i int) bool { return branches[2*i+1] > input })
		branch = branches[2*passed]
	}
	return branch / 2
}

// starts marks where nodes begin.
type starts []bool

func (s starts) leadsOn(branch uint32) bool {
	return branch%2 == 0 || branch/2 < uint32(len(s)) && s[branch/2]
}

// nodeStarts checks that nodes are whole and lead only to earlier ones, so that every walk ends.
func nodeStarts(nodes []uint32) (starts, error) {
	seen, broken := make(starts, len(nodes)), errors.New("a node of the diagrams is broken")
	for at := 0; at < len(nodes); {
		node := nodes[at:]
		if len(node) < 3 || node[0] >= maxInputs || node[1] == 0 || node[1] > uint32(len(node)-1)/2 {
			return nil, broken
		}
		node = node[:1+2*node[1]]
		for i := 2; i < len(node); i += 2 {
			if !seen.leadsOn(node[i]) || i >= 6 && node[i-1] <= node[i-3] {
				return nil, broken
			}
		}
		seen[at], at = true, at+len(node)
	}
	return seen, nil
}

// sumRisks adds up each input's curve. A curve runs straight between its points, and level beyond them.
func sumRisks(curves []uint32, inputs *[maxInputs]uint32) (sum uint64) {
	for i := 0; len(curves) > 0; i++ {
		points, level := curves[1:][:2*curves[0]], inputs[i]
		curves = curves[1+len(points):]
		if len(points) == 0 {
			continue
		}
		for len(points) > 2 && points[2] <= level {
			points = points[2:]
		}
		if len(points) == 2 || level <= points[0] {
			sum += uint64(points[1])
			continue
		}
		behind, ahead := uint64(level-points[0]), uint64(points[2]-level)
		sum += (uint64(points[1])*ahead + uint64(points[3])*behind) / (behind + ahead)
	}
	return sum
}

// areCurves reports whether a list is whole curves with rising levels, and no more than some inputs.
func areCurves(curves []uint32, inputs int) bool {
	for ; len(curves) > 0; inputs-- {
		if inputs == 0 || curves[0] > uint32(len(curves)-1)/2 {
			return false
		}
		points := curves[1:][:2*curves[0]]
		for i, number := range points {
			if number > maxLevels || i >= 2 && i%2 == 0 && number <= points[i-2] {
				return false
			}
		}
		curves = curves[1+len(points):]
	}
	return true
}
