package drive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// pipelineDepth is how many waiting lines are sent before their answers are read.
const pipelineDepth = 256

// guide answers a driver's lines, in one of drive's two languages.
type guide interface {
	// instructions says what to type, and amounts is what the prompt calls a visit's two numbers.
	instructions() (text, amounts string)
	// answer yields a decision or a refusal for each line, in order.
	answer(ctx context.Context, lines []string) iter.Seq2[*restockv1.Decision, error]
	// narrator suits the latest decision.
	narrator() narrate.Narrator
}

// driveDialog reads lines and prints their answers.
type driveDialog struct {
	cmd      *cobra.Command
	asJSON   bool
	prompts  bool
	upcoming string // the customer whose report is due
	refused  bool

	// changed, if set, says that the day was changed elsewhere, and onChange deals with that.
	changed  func() <-chan struct{}
	onChange func(context.Context) error
}

func (d *driveDialog) run(guide guide) error {
	ctx, cancel := context.WithCancel(d.cmd.Context())
	defer cancel()
	in := d.cmd.InOrStdin()
	instructions, amounts := guide.instructions()
	if d.prompts = cli.IsTerminal(in); d.prompts {
		d.cmd.PrintErrln(instructions)
	} else {
		in = transform.NewReader(in, unicode.BOMOverride(transform.Nop))
	}

	// Reading has a goroutine of its own because nothing can interrupt it.
	lines := make(chan inputLine, pipelineDepth)
	var readErr error
	go func() {
		defer close(lines)
		readErr = readLines(ctx, in, lines)
	}()
	for {
		d.prompt(amounts)
		var changed <-chan struct{}
		if d.changed != nil {
			changed = d.changed()
		}
		select {
		case <-changed:
			if err := d.onChange(ctx); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		case line, more := <-lines:
			if !more {
				return d.finish(readErr)
			}
			batch := []inputLine{line}
			for range len(lines) {
				batch = append(batch, <-lines)
			}
			if err := d.answer(ctx, guide, batch); err != nil {
				return err
			}
		}
	}
}

func (d *driveDialog) prompt(amounts string) {
	switch {
	case !d.prompts:
	case d.upcoming == "" || d.upcoming == policy.Depot:
		d.cmd.PrintErrf("[%s]> ", policy.Depot)
	default:
		d.cmd.PrintErrf("[%s %s]> ", cli.Printable(d.upcoming), amounts)
	}
}

func (d *driveDialog) finish(readErr error) error {
	switch {
	case !errors.Is(readErr, io.EOF):
		return readErr
	case d.prompts:
		d.cmd.PrintErrln()
	case d.refused:
		return cli.ErrReported
	}
	return nil
}

func (d *driveDialog) answer(ctx context.Context, guide guide, batch []inputLine) error {
	var texts []string
	for _, line := range batch {
		if line.text != "" {
			texts = append(texts, line.text)
		}
	}
	next, stop := iter.Pull2(guide.answer(ctx, texts))
	defer stop()
	for _, line := range batch {
		var decision *restockv1.Decision
		if line.text != "" {
			decision, line.err, _ = next()
		}
		var err error
		switch {
		case ctx.Err() != nil:
			err = ctx.Err()
		case line.err != nil:
			err = d.printRefusal(line)
		case decision != nil:
			err = d.print(decision, guide.narrator())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *driveDialog) print(decision *restockv1.Decision, say narrate.Narrator) error {
	d.upcoming = decision.NextCustomer
	return printDecision(d.cmd, decision, say, d.asJSON)
}

func (d *driveDialog) printRefusal(line inputLine) error {
	d.refused = true
	switch {
	case d.asJSON:
		return cli.PrintJSON(d.cmd.OutOrStdout(), map[string]any{"error": cli.ErrorJSON(line.err)})
	case d.prompts:
		d.cmd.PrintErrln(cli.Printable(line.err.Error()))
	default:
		cli.PrintError(d.cmd, fmt.Errorf("line %d: %w", line.number, line.err))
	}
	return nil
}
