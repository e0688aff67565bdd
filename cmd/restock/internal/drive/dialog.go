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
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// pipelineDepth is how many waiting lines are sent before their answers are read.
const pipelineDepth = 256

// driveDialog reads reports and prints their answers.
type driveDialog struct {
	cmd      *cobra.Command
	asJSON   bool
	prompts  bool
	upcoming string // the customer whose report is due
	refused  bool
}

func (d *driveDialog) run(guide guide) error {
	ctx, cancel := context.WithCancel(d.cmd.Context())
	defer cancel()
	in := d.cmd.InOrStdin()
	if d.prompts = cli.IsTerminal(in); d.prompts {
		d.cmd.PrintErrln(`Type "depot" to start the day. After each visit type the customer, the goods on board`)
		d.cmd.PrintErrln("(minus what is still owed) and the free space (minus what did not fit). Ctrl-D ends.")
	} else {
		in = transform.NewReader(in, unicode.BOMOverride(transform.Nop))
	}

	// Reading has a goroutine of its own because nothing can interrupt it.
	lines := make(chan reportLine, pipelineDepth)
	var readErr error
	go func() {
		defer close(lines)
		readErr = readReports(ctx, in, lines)
	}()
	for {
		d.prompt()
		select {
		case <-ctx.Done():
			return ctx.Err()
		case line, more := <-lines:
			if !more {
				return d.finish(readErr)
			}
			batch := []reportLine{line}
			for range len(lines) {
				batch = append(batch, <-lines)
			}
			if err := d.answer(ctx, guide, batch); err != nil {
				return err
			}
		}
	}
}

func (d *driveDialog) prompt() {
	switch {
	case !d.prompts:
	case d.upcoming == "" || d.upcoming == policy.Depot:
		d.cmd.PrintErrf("[%s]> ", policy.Depot)
	default:
		d.cmd.PrintErrf("[%s Z R]> ", cli.Printable(d.upcoming))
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

func (d *driveDialog) answer(ctx context.Context, guide guide, batch []reportLine) error {
	var reports []*restockv1.Report
	for _, line := range batch {
		if line.report != nil {
			reports = append(reports, line.report)
		}
	}
	next, stop := iter.Pull2(guide.decide(ctx, reports))
	defer stop()
	for _, line := range batch {
		var decision *restockv1.Decision
		if line.report != nil {
			decision, line.err, _ = next()
		}
		var err error
		switch {
		case ctx.Err() != nil:
			err = ctx.Err()
		case line.err != nil:
			err = d.printRefusal(line)
		case decision != nil:
			d.upcoming = decision.NextCustomer
			err = printDecision(d.cmd, decision, guide.policy(), d.asJSON)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *driveDialog) printRefusal(line reportLine) error {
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
