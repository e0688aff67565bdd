// Package narrate puts decisions into sentences for people.
package narrate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Narrator speaks to the driver of one route. All that it says is printable.
type Narrator struct {
	unit  string
	step  float64 // the policy's grid step, which sets how finely amounts are given
	sites []*restockv1.Site
	// ShowIDs adds the next customer's id to its name, for a reader who has to type it.
	ShowIDs bool
}

// NarratorFor returns a narrator that knows the policy's unit and names.
func NarratorFor(p *policy.Policy) Narrator {
	file := p.Outline()
	n := Narrator{unit: file.Unit, sites: file.Sites}
	if file.Levels > 0 {
		n.step = file.Capacity / float64(file.Levels)
	}
	return n
}

// Sentence spells out a decision's steps, as in "Go to the depot, unload, leave
// with 6.0 t, return to Site 5, then go on to Site 6."
func (n Narrator) Sentence(decision *restockv1.Decision) string {
	var clauses []string
	switch steps := decision.GetSteps(); {
	case len(steps) == 0 && decision.GetFinal():
		return "The day is over."
	case len(steps) == 0:
		return ""
	case decision.Action != restockv1.Action_ACTION_START || steps[0].Kind != restockv1.StepKind_STEP_KIND_RELOAD:
		clauses = n.clauses(steps)
	case len(steps) == 2 && steps[1].Kind == restockv1.StepKind_STEP_KIND_VISIT:
		clauses = []string{n.departure(steps[0]), "go to " + n.destination(steps[1])}
	default:
		clauses = append([]string{n.departure(steps[0])}, n.clauses(steps[1:])...)
	}
	if last := len(clauses) - 1; last > 0 {
		clauses[last] = "then " + clauses[last]
	}
	text := strings.Join(clauses, ", ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// departure words a step at the site where the vehicle is already.
func (n Narrator) departure(step *restockv1.Step) string {
	switch {
	case step.Unload == 0:
		return fmt.Sprintf("leave %s %s", PlaceName(step), n.load(step))
	case n.onlyUnloads(step):
		return "unload at " + PlaceName(step)
	}
	return fmt.Sprintf("unload at %s, leave %s", PlaceName(step), n.load(step))
}

// clauses gives one clause a step, but one for all of a run of equal round trips.
func (n Narrator) clauses(steps []*restockv1.Step) (clauses []string) {
	for len(steps) > 0 {
		trip, length := n.roundTrip(steps)
		repeats := 1
		for ; length > 0; repeats++ {
			if again, _ := n.roundTrip(steps[length*repeats:]); again != trip {
				break
			}
		}
		if repeats > 1 {
			clauses = append(clauses, fmt.Sprintf("make %d round trips (%s)", repeats, trip))
			steps = steps[length*repeats:]
		} else {
			clauses = append(clauses, n.clause(steps[0]))
			steps = steps[1:]
		}
	}
	return clauses
}

// roundTrip words the round trip that the steps begin with, if they do, and counts its steps.
func (n Narrator) roundTrip(steps []*restockv1.Step) (words string, length int) {
	var clauses []string
	for i, step := range steps {
		clauses = append(clauses, n.clause(step))
		if step.Kind == restockv1.StepKind_STEP_KIND_RETURN && i > 0 {
			return strings.Join(clauses, ", "), i + 1
		} else if step.Kind != restockv1.StepKind_STEP_KIND_RELOAD {
			break
		}
	}
	return "", 0
}

func (n Narrator) clause(step *restockv1.Step) string {
	place := PlaceName(step)
	switch step.Kind {
	case restockv1.StepKind_STEP_KIND_RELOAD:
		switch {
		case n.onlyUnloads(step):
			return fmt.Sprintf("go to %s, unload", place)
		case step.Unload > 0:
			return fmt.Sprintf("go to %s, unload, leave %s", place, n.load(step))
		}
		return fmt.Sprintf("go to %s, leave %s", place, n.load(step))
	case restockv1.StepKind_STEP_KIND_RETURN:
		return "return to " + place
	case restockv1.StepKind_STEP_KIND_END:
		return fmt.Sprintf("go to %s and end the day", place)
	default:
		return "go on to " + n.destination(step)
	}
}

func (n Narrator) onlyUnloads(step *restockv1.Step) bool {
	return slices.ContainsFunc(n.sites, func(site *restockv1.Site) bool { return site.Id == step.Place && site.Does == "unload" })
}

// destination names the next customer. A name such as "Site 6" shows the id already.
func (n Narrator) destination(step *restockv1.Step) string {
	name := PlaceName(step)
	if id := cli.Printable(step.Place); n.ShowIDs && name != id && !strings.HasSuffix(name, " "+id) {
		return fmt.Sprintf("%s (%s)", name, id)
	}
	return name
}

func (n Narrator) load(step *restockv1.Step) string {
	if step.GoodsOnDeparture == 0 {
		return "empty"
	}
	return "with " + n.Amounts(step.GoodsOnDeparture, step.Loads)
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
