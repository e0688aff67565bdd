package drive

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// flushTimeout bounds the wait for the journal at the end, when the outbox can take over.
const flushTimeout = 10 * time.Second

// amountsGuide drives one workday from lines that give amounts.
type amountsGuide struct {
	cmd     *cobra.Command
	remote  *client.Client
	route   string
	options client.WorkdayOptions
	hasDisk bool

	day   *client.Workday
	round int // of the date, from 1
	book  phrasebook
	sites directory
	link  linkNotes
	begun bool // a line has been answered
	// repeats are the recorded actions that the input may still be going over again.
	repeats []repeat
}

func (g *amountsGuide) instructions() (text, amounts string) {
	return `Type "depot" to start the day. After each visit type the customer, all that it wanted and
all that it had. "skip CUSTOMER" and "undo" work too; --help has more. Ctrl-D ends.`, "DELIVERY PICKUP"
}

func (g *amountsGuide) narrator() narrate.Narrator { return g.book.Narrator }

func (g *amountsGuide) run(ctx context.Context, dialog *driveDialog) error {
	if err := g.openLastRound(ctx); err != nil {
		return err
	}
	defer func() { g.day.Close() }()
	if state := g.day.State(); state.State == underWay && state.Advice != nil {
		dialog.upcoming = state.Advice.NextCustomer
		g.cmd.PrintErrf("The day %s is under way. The last answer was: %s\n", cli.Printable(state.DayId), g.book.Sentence(state.Advice))
	}
	dialog.changed = func() <-chan struct{} { return g.day.Changed() }
	dialog.onChange = func(ctx context.Context) error { return g.noteChange(ctx, dialog) }
	err := dialog.run(g)
	return cmp.Or(g.finish(ctx), err)
}

func (g *amountsGuide) optionsFor(round int) client.WorkdayOptions {
	options := g.options
	if round > 1 {
		options.DayID = fmt.Sprintf("%s.%d", options.Date, round)
	}
	return options
}

func (g *amountsGuide) use(day *client.Workday) {
	if g.day != nil {
		g.day.Close()
	}
	select {
	case <-day.Changed(): // nothing has been said yet that a change could outdate
	default:
	}
	g.day, g.book = day, phrasebookFor(day.Policy())
	g.sites = newDirectory(day.Policy().Outline().Sites)
}

func (g *amountsGuide) answer(ctx context.Context, lines []string) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for _, line := range lines {
			if !yield(g.answerLine(ctx, line)) {
				return
			}
		}
	}
}

func (g *amountsGuide) answerLine(ctx context.Context, line string) (*restockv1.Decision, error) {
	for _, customer := range g.day.State().Added {
		g.book.customers.add(customer)
	}
	a, err := parseAction(line, g.book.customers, g.sites)
	if err == nil && !g.begun {
		err = g.begin(ctx, a)
	}
	if err != nil {
		return nil, err
	}
	g.begun = true
	if len(g.repeats) > 0 && g.repeats[0].is(a) {
		advice := g.repeats[0].advice
		g.repeats = g.repeats[1:]
		return advice, g.park(ctx)
	}
	g.repeats = nil

	if a.verb == "undo" && g.wasParkedForDriver() {
		if _, err := g.day.Undo(ctx); err != nil {
			return nil, err
		}
	}
	answer, err := a.do(ctx, g.day)
	if err != nil {
		return nil, err
	}
	g.link.note(g.cmd, answer, nil, "the plan at hand")
	return answer.Decision, g.park(ctx)
}

// park ends the day once no line is to follow, since each decision is taken as followed.
func (g *amountsGuide) park(ctx context.Context) (err error) {
	if len(g.repeats) == 0 && g.day.State().Advice.GetFinal() {
		_, err = g.day.End(ctx)
	}
	return err
}

// wasParkedForDriver reports whether park ended the day, which undo must take back as well.
func (g *amountsGuide) wasParkedForDriver() bool {
	if g.day.State().State != ended {
		return false
	}
	for _, event := range slices.Backward(g.day.Events()) {
		if event.Advice != nil {
			return event.Advice.Final
		}
	}
	return false
}

// noteChange tells a driver at a terminal at once. Elsewhere each line has exactly one
// answer, so the change shows in the next.
func (g *amountsGuide) noteChange(ctx context.Context, dialog *driveDialog) error {
	if !dialog.prompts || g.day.State().Advice == nil {
		g.cmd.PrintErrln("The day was changed elsewhere; the next answer allows for that.")
		return nil
	}
	answer, err := g.day.Advice(ctx)
	if err != nil {
		return err
	}
	g.cmd.PrintErrln("\nThe day was changed elsewhere.")
	return cmp.Or(dialog.print(answer.Decision, g.narrator()), g.park(ctx))
}

// finish fails unless the day is durable, on the server or in the outbox.
func (g *amountsGuide) finish(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, flushTimeout)
	defer cancel()
	saveErr := g.day.SaveError()
	if !g.hasDisk {
		saveErr = errNoFolder
	}
	switch err := g.day.Flush(ctx); {
	case g.day.Unsent() > 0 && saveErr != nil:
		return fmt.Errorf("the day is not recorded: it could be neither sent (%w) nor kept (%w)", err, saveErr)
	case g.day.Unsent() > 0:
		cli.Warnf(g.cmd, "events wait in the outbox (%d), for the next drive --amounts to send: %v", g.day.Unsent(), err)
	case saveErr != nil:
		cli.Warnf(g.cmd, "the server has the day, but it is not kept on disk: %v", saveErr)
	default:
		if err := g.remote.SendOutbox(ctx); err != nil {
			cli.Warnf(g.cmd, "events of other days still wait in the outbox: %v", err)
		}
	}
	return nil
}
