package drive

import (
	"context"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const (
	planned  = restockv1.DayState_DAY_STATE_PLANNED
	underWay = restockv1.DayState_DAY_STATE_UNDER_WAY
	ended    = restockv1.DayState_DAY_STATE_ENDED
)

// openLastRound opens the date's day, or the last of its further rounds.
func (g *amountsGuide) openLastRound(ctx context.Context) error {
	day, err := g.remote.OpenWorkday(ctx, g.route, g.options)
	if err != nil {
		return err
	}
	g.use(day)
	for g.round = 1; g.options.DayID == "" && g.day.State().State != planned; g.round++ {
		next, err := g.remote.OpenWorkday(ctx, g.route, g.optionsFor(g.round+1))
		if err != nil {
			break // a round that this device has driven would have opened
		}
		if next.State().EventCount == 0 {
			next.Close()
			break
		}
		g.use(next)
	}
	return nil
}

// begin settles what the input's first line is about.
func (g *amountsGuide) begin(ctx context.Context, first action) error {
	state := g.day.State()
	sameStops := func(event *restockv1.Event) bool { return slices.Equal(event.GetChosen().GetStops(), g.options.Stops) }
	otherStops := len(g.options.Stops) > 0 && !slices.ContainsFunc(g.day.Events(), sameStops)
	switch {
	case first.verb == serve && state.State == planned && state.Advice == nil:
		return fault.InvalidReport.Errorf("the day has not begun; %q starts it, and says what to load", policy.Depot)
	case first.verb != policy.Depot || state.State == planned:
	case g.options.DayID == "" && (state.State == ended || otherStops):
		day, err := g.remote.OpenWorkday(ctx, g.route, g.optionsFor(g.round+1))
		if err != nil {
			return err
		}
		g.use(day)
		g.cmd.PrintErrf("The route has been driven on %s already, so this round is the day %s.\n", state.Date, day.State().DayId)
	case state.State == underWay && !cli.IsTerminal(g.cmd.InOrStdin()):
		g.repeats = repeatsOf(g.day.Events())
		g.cmd.PrintErrln("Lines that repeat the day from its start get the same answers, and are not recorded again.")
	}
	return nil
}

// repeat is a recorded action. A program that died can so send its lines again from the start.
type repeat struct {
	action
	advice *restockv1.Decision
}

func repeatsOf(events []*restockv1.Event) (repeats []repeat) {
	for _, event := range events {
		if event.Advice == nil {
			continue
		}
		var a action
		switch kind := event.Kind.(type) {
		case *restockv1.Event_Visit:
			a = action{verb: serve, place: kind.Visit.Customer, amounts: kind.Visit.Wanted}
		case *restockv1.Event_Skipped:
			if a = (action{verb: "skip", place: kind.Skipped.Customer}); kind.Skipped.Closed {
				a.verb = "closed"
			}
		case *restockv1.Event_Placed:
			a = action{verb: "later", place: kind.Placed.Customer, before: kind.Placed.Before}
		case *restockv1.Event_SiteVisit:
			a = action{verb: "load"}
		case *restockv1.Event_ReturnVisit:
			a = action{verb: serve, place: kind.ReturnVisit.Customer}
		default:
			if a.verb = "go on"; event.Advice.Action == restockv1.Action_ACTION_START {
				a.verb = policy.Depot
			}
		}
		repeats = append(repeats, repeat{a, event.Advice})
	}
	return repeats
}

// is compares what the events tell of an action.
func (r repeat) is(a action) bool {
	switch a.verb {
	case "add":
		a.verb, a.place = "later", a.added.Id
	case "at":
		a.verb, a.place = policy.Depot, ""
	}
	return r.verb == a.verb && r.place == a.place && r.before == a.before && (r.amounts == nil || proto.Equal(r.amounts, a.amounts))
}
