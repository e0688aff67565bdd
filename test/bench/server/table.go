package main

import (
	"cmp"
	"fmt"
	"slices"
)

const rowFormat = "| %-50s | %10s | %-28s | %-22s | %-14s |\n"

// row is a figure beside its yardstick, once for each turn.
type row struct {
	work, against string
	// format prints one figure.
	format string
	// The ratio must be at most the target, or at least it. 0 is no target.
	target  float64
	atLeast bool
	turns   []turn
}

type turn struct{ ours, theirs float64 }

func (t turn) ratio() float64 { return t.ours / t.theirs }

func (r *row) add(ours, theirs float64) { r.turns = append(r.turns, turn{ours, theirs}) }

func printHeader() {
	fmt.Printf(rowFormat, "Work", "restock", "Against", "Ratio (all turns)", "Target")
	fmt.Printf(rowFormat, "---", "---:", "---", "---", "---")
}

func (r *row) print() {
	slices.SortFunc(r.turns, func(a, b turn) int { return cmp.Compare(a.ratio(), b.ratio()) })
	median := r.turns[len(r.turns)/2]
	ratio := fmt.Sprintf("%.2f×", median.ratio())
	if len(r.turns) > 1 {
		ratio += fmt.Sprintf(" (%.2f to %.2f)", r.turns[0].ratio(), r.turns[len(r.turns)-1].ratio())
	}
	sign, met := "≤", median.ratio() <= r.target
	if r.atLeast {
		sign, met = "≥", median.ratio() >= r.target
	}
	verdict := "MISSED"
	if met {
		verdict = "met"
	}
	target := fmt.Sprintf("%s %v× %s", sign, r.target, verdict)
	if r.target == 0 {
		target = ""
	}
	fmt.Printf(rowFormat, r.work, fmt.Sprintf(r.format, median.ours), fmt.Sprintf(r.format, median.theirs)+", "+r.against, ratio, target)
}
