package main

import (
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

// progress is a bar on standard error if that is a terminal, and nothing otherwise.
// It is safe for concurrent use.
type progress struct{ bar *progressbar.ProgressBar }

func newProgress(cmd *cobra.Command, label string, total int) progress {
	if !isTerminal(cmd.ErrOrStderr()) || total <= 0 {
		return progress{}
	}
	return progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(24),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)}
}

// add counts n more units of work as done. A bar that cannot be drawn is no failure.
func (p progress) add(n int) {
	if p.bar != nil {
		_ = p.bar.Add(n)
	}
}

// clear erases the bar until the next add. Call it before printing, and at the end.
func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
