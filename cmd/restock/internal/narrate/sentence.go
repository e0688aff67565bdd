// Package narrate puts decisions into sentences for people.
package narrate

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Narrator speaks to the driver of one route. All that it says is printable.
type Narrator struct {
	unit string
	step float64 // the policy's grid step, which sets how finely amounts are given
}

// NarratorFor returns a narrator that knows the policy's unit and names.
func NarratorFor(p *policy.Policy) Narrator {
	file := p.File()
	return Narrator{unit: file.Unit, step: file.Capacity / float64(file.Levels)}
}

// Sentence spells out a decision's steps, as in "Go to the depot, unload, leave
// with 6.0 t, return to Site 5, then go on to Site 6."
func (n Narrator) Sentence(decision *restockv1.Decision) string {
	steps := decision.GetSteps()
	if decision.GetAction() == restockv1.Action_ACTION_START && len(steps) == 2 {
		return fmt.Sprintf("Leave %s %s, then go to %s.", PlaceName(steps[0]), n.load(steps[0]), PlaceName(steps[1]))
	}
	clauses := n.clauses(steps)
	if len(clauses) == 0 {
		return ""
	}
	if last := len(clauses) - 1; last > 0 {
		clauses[last] = "then " + clauses[last]
	}
	text := strings.Join(clauses, ", ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// clauses gives one clause a step, but one for all of a run of equal round trips.
func (n Narrator) clauses(steps []*restockv1.Step) (clauses []string) {
	for len(steps) > 0 {
		trip, repeats := n.roundTrip(steps), 1
		for trip != "" && n.roundTrip(steps[2*repeats:]) == trip {
			repeats++
		}
		if repeats > 1 {
			clauses = append(clauses, fmt.Sprintf("make %d round trips (%s)", repeats, trip))
			steps = steps[2*repeats:]
		} else {
			clauses = append(clauses, n.clause(steps[0]))
			steps = steps[1:]
		}
	}
	return clauses
}

// roundTrip words the round trip that the steps begin with, if they do.
func (n Narrator) roundTrip(steps []*restockv1.Step) string {
	if len(steps) < 2 || steps[1].Kind != restockv1.StepKind_STEP_KIND_RETURN {
		return ""
	}
	return n.clause(steps[0]) + ", " + n.clause(steps[1])
}

func (n Narrator) clause(step *restockv1.Step) string {
	place := PlaceName(step)
	switch step.Kind {
	case restockv1.StepKind_STEP_KIND_RELOAD:
		if step.Unload > 0 {
			return fmt.Sprintf("go to %s, unload, leave %s", place, n.load(step))
		}
		return fmt.Sprintf("go to %s, leave %s", place, n.load(step))
	case restockv1.StepKind_STEP_KIND_RETURN:
		return "return to " + place
	case restockv1.StepKind_STEP_KIND_END:
		return fmt.Sprintf("go to %s and end the day", place)
	default:
		return "go on to " + place
	}
}

func (n Narrator) load(step *restockv1.Step) string {
	if step.GoodsOnDeparture == 0 {
		return "empty"
	}
	return "with " + n.Amount(step.GoodsOnDeparture)
}

// Amount writes a quantity about as finely as the grid: "53 crates", "6.0 t", "3.25 t".
func (n Narrator) Amount(quantity float64) string {
	decimals := 1
	if finest := min(n.step, math.Abs(quantity)); finest > 0 {
		decimals = max(decimals, int(math.Ceil(0.5-math.Log10(finest))))
	}
	number := strings.TrimRight(strconv.FormatFloat(quantity, 'f', decimals, 64), "0")
	if whole, ok := strings.CutSuffix(number, "."); ok && n.step >= 1 {
		number = whole
	} else if ok {
		number += "0"
	}
	return strings.TrimSpace(number + " " + cli.Printable(n.unit))
}

// PlaceName is what a driver would call the step's place.
func PlaceName(step *restockv1.Step) string {
	unnamed := step.Place
	switch {
	case step.Place == policy.Depot:
		unnamed = "the depot"
	case step.Kind != restockv1.StepKind_STEP_KIND_RELOAD:
		unnamed = "customer " + step.Place
	}
	return cli.Printable(cmp.Or(step.Name, unnamed))
}
