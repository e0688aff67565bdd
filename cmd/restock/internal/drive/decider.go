package drive

import (
	"context"
	"fmt"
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

// decider answers a driver's reports.
type decider interface {
	// decide yields a decision or a refusal for each report, in order.
	decide(ctx context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error]
	// policy returns the policy behind the latest decision.
	policy() *policy.Policy
}

type fileDecider struct{ file *policy.Policy }

func (g fileDecider) policy() *policy.Policy { return g.file }

func (g fileDecider) decide(_ context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for _, report := range reports {
			if !yield(g.file.Decide(report)) {
				return
			}
		}
	}
}

// serverDecider drives one day after another through a server.
type serverDecider struct {
	cmd      *cobra.Command
	remote   *client.Client
	route    string
	revision uint32 // 0 lets each new day take the latest

	day  *client.Day
	link linkNotes
}

func (g *serverDecider) policy() *policy.Policy { return g.day.Policy() }

func (g *serverDecider) open(ctx context.Context) error {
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

func (g *serverDecider) decide(ctx context.Context, reports []*restockv1.Report) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for rest := reports; len(rest) > 0; {
			for answer, err := range g.day.Pipeline(ctx, rest) {
				rest = rest[1:]
				outdated := g.revision == 0 && answer.GetAction() == restockv1.Action_ACTION_START &&
					(answer.LatestRevision != answer.Revision || isGone(answer))
				if outdated {
					answer, err = g.startAfresh(ctx, answer)
				}
				g.link.note(g.cmd, answer, err, fmt.Sprintf("revision %d", g.day.Revision()))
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
func (g *serverDecider) startAfresh(ctx context.Context, before client.Answer) (client.Answer, error) {
	if !before.Offline || isGone(before) {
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

// isGone reports whether the server has lost the day's policy, as in a restore.
func isGone(answer client.Answer) bool { return client.Reason(answer.Outage) == "POLICY_GONE" }

// linkNotes tells the driver when answers go offline, and when they are back.
type linkNotes struct{ offline bool }

func (l *linkNotes) note(cmd *cobra.Command, answer client.Answer, err error, source string) {
	switch {
	case answer.Offline && !l.offline:
		l.offline = true
		cli.Warnf(cmd, "answering offline from %s: %v", source, answer.Outage)
	case !answer.Offline && l.offline && err == nil:
		l.offline = false
		cmd.PrintErrln("The server is answering again.")
	}
}
