package drive

import (
	"context"
	"iter"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// reopenTimeout bounds the wait for a newer policy when an older one is at hand.
const reopenTimeout = 10 * time.Second

// guide answers a driver's reports.
type guide interface {
	// decide yields a decision or a refusal for each report, in order.
	decide(ctx context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error]
	// policy returns the policy behind the latest decision.
	policy() *policy.Policy
}

type fileGuide struct{ file *policy.Policy }

func (g fileGuide) policy() *policy.Policy { return g.file }

func (g fileGuide) decide(_ context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for _, report := range reports {
			if !yield(g.file.Decide(report)) {
				return
			}
		}
	}
}

// serverGuide drives one day after another through a server.
type serverGuide struct {
	cmd      *cobra.Command
	remote   *client.Client
	route    string
	revision uint32 // 0 lets each new day take the latest

	day     *client.Day
	offline bool
}

func (g *serverGuide) policy() *policy.Policy { return g.day.Policy() }

func (g *serverGuide) open(ctx context.Context) error {
	day, err := g.remote.OpenDay(ctx, g.route, g.revision)
	if err != nil {
		return err
	}
	if err := day.SaveError(); err != nil {
		cli.Warnf(g.cmd, "the policy is not kept on disk: %v", err)
	}
	if g.day != nil {
		g.day.Close()
	}
	g.day = day
	return nil
}

func (g *serverGuide) decide(ctx context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for rest := reports; len(rest) > 0; {
			for answer, err := range g.day.Pipeline(ctx, rest) {
				rest = rest[1:]
				outdated := g.revision == 0 && answer.GetAction() == restockv1.Action_ACTION_START && answer.LatestRevision != answer.Revision
				if outdated {
					answer, err = g.startAfresh(ctx, answer)
				}
				g.noteLink(answer, err)
				if !yield(answer.Decision, err) {
					return
				}
				if outdated {
					break // the answers still in the pipeline are the old revision's
				}
			}
		}
	}
}

// startAfresh begins the day on the latest revision, or as before if that is out of reach.
func (g *serverGuide) startAfresh(ctx context.Context, before client.Answer) (client.Answer, error) {
	if !before.Offline {
		opening, cancel := context.WithTimeout(ctx, reopenTimeout)
		defer cancel()
		if err := g.open(opening); err == nil {
			return g.day.Start(ctx)
		} else if !client.IsOutage(err) {
			return client.Answer{}, err
		}
	}
	cli.Warnf(g.cmd, "the route has changed, but the change is out of reach; this day is on revision %d", before.Revision)
	return before, nil
}

func (g *serverGuide) noteLink(answer client.Answer, err error) {
	switch {
	case answer.Offline && !g.offline:
		g.offline = true
		cli.Warnf(g.cmd, "answering offline from revision %d: %v", g.day.Revision(), answer.Outage)
	case !answer.Offline && g.offline && err == nil:
		g.offline = false
		g.cmd.PrintErrln("The server is answering again.")
	}
}
