package vrplib

import (
	"fmt"
	"math"

	"github.com/restockd/restock/importer/internal/report"
)

// rounding is what is done to a distance to make it a leg.
type rounding struct {
	name  string
	apply func(float64) float64
}

var (
	asGiven    = rounding{"as given", func(x float64) float64 { return x }}
	unrounded  = rounding{"unrounded", asGiven.apply}
	nearest    = rounding{"rounded to whole numbers", math.Round}
	upward     = rounding{"rounded up", math.Ceil}
	downward   = rounding{"rounded down", math.Floor}
	nextAbove  = rounding{"rounded up", func(x float64) float64 { return math.Floor(x + 1) }}
	oneDecimal = rounding{"cut to one decimal", func(x float64) float64 { return math.Floor(10*x) / 10 }}
)

// Legs is a rounding that the user chooses.
type Legs string

// Without one of these, the solution's cost decides, or else the instance's header.
const (
	Rounded    Legs = "rounded"
	Unrounded  Legs = "unrounded"
	OneDecimal Legs = "one-decimal"
)

func (in *instance) chosen(choice Legs) rounding {
	switch {
	case choice == Unrounded:
		return unrounded
	case choice == OneDecimal:
		return oneDecimal
	case choice == "" || in.usual.apply(0.5) != 0.5:
		return in.usual
	}
	return nearest
}

// total adds up a solution's legs.
func (in *instance) total(runs []run, leg func(float64) float64) (sum float64) {
	for _, r := range runs {
		from := r.depot
		drive := func(to int) {
			if to != from {
				sum, from = sum+leg(in.distance(from, to)), to
			}
		}
		for _, node := range r.nodes {
			drive(node)
		}
		if in.kind != "OVRP" {
			drive(r.depot)
		}
	}
	return sum
}

// agrees reports whether the legs give the stated cost, once multiplied by scale.
func (in *instance) agrees(runs []run, cost *statedCost, r rounding, scale float64) bool {
	sum := in.total(runs, r.apply)
	slack := cost.lastDigit / 2
	if cost.lastDigit < 1 && sum != math.Trunc(sum) {
		// Published costs are cut as often as rounded, and some were summed in single precision.
		slack = max(cost.lastDigit, 2e-6*cost.total)
	}
	if math.Abs(sum*scale-cost.total) <= slack+1e-9*cost.total {
		return true
	}
	// A solver that works in whole numbers scales each leg, then rounds or cuts it. From
	// a hundred on, that stands for unrounded legs; cutting at ten is oneDecimal.
	whole := func(to rounding) float64 {
		return in.total(runs, func(x float64) float64 { return to.apply(r.apply(x) * scale) })
	}
	if scale > 1 && whole(nearest) == cost.total {
		return true
	}
	// In thousandths, LKH's own sum often comes out one or two above that of the cut legs.
	above := cost.total - whole(downward)
	return scale > 10 && above == 0 || scale >= 1000 && above > 0 && above <= max(2, 1e-5*cost.total)
}

// chooseRounding lets the solution's cost decide, unless the user has.
func (in *instance) chooseRounding(runs []run, cost *statedCost, choice Legs) (rounding, error) {
	first := in.chosen(choice)
	candidates := []rounding{first}
	if choice == "" {
		candidates = append(candidates, unrounded, nearest, oneDecimal, downward)
	}
	sum := in.total(runs, first.apply)
	if cost == nil {
		in.report.Notef("legs: %s, %s; they total %s, and the solution states no cost to check them against", in.origin, first.name, report.Number(sum))
		if exact := in.total(runs, unrounded.apply); choice == "" && math.Abs(sum-exact) > 0.05*exact {
			in.report.Warnf("%s: unrounded, the legs total %s; if the header is wrong, give --legs %s", in.path, report.Number(exact), Unrounded)
		}
		return first, nil
	}
	for _, scale := range in.scales(cost) {
		for _, r := range candidates {
			if !in.agrees(runs, cost, r, scale) {
				continue
			}
			sum := in.total(runs, r.apply)
			stated := "as the solution states"
			if scale != 1 {
				stated = fmt.Sprintf("and the solution states %s times that", report.Number(scale))
			}
			in.report.Notef("legs: %s, %s; they total %s, %s", in.origin, r.name, report.Number(sum), stated)
			return r, nil
		}
	}
	mismatch := fmt.Sprintf("%s: the solution states a cost of %s, but its legs (%s, %s) total %s",
		cost.line, report.Number(cost.total), in.origin, first.name, report.Number(sum))
	switch {
	case choice != "":
		in.report.Warnf("%s", mismatch)
	case in.otherCosts != "":
		in.report.Warnf("%s; the cost also counts %s, so it cannot check them", mismatch, in.otherCosts)
	default:
		return first, fmt.Errorf("%s, and no other rounding gives that cost; if it is this instance's solution, give --legs %s or --legs %s",
			mismatch, Rounded, Unrounded)
	}
	return first, nil
}

// scales lists the factors that may stand between the legs and a stated cost.
func (in *instance) scales(cost *statedCost) []float64 {
	scales := []float64{1}
	if scale, _ := in.number("SCALE"); scale > 1 {
		scales = append(scales, scale)
	}
	if cost.total/cost.lastDigit < 1000 { // too few digits to tell a match from chance
		return scales
	}
	for power := 1; power <= 6; power++ {
		scales = append(scales, math.Pow10(power), math.Pow10(-power))
	}
	return scales
}
