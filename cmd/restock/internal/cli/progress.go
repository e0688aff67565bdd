package cli

import (
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

// Progress is a bar on standard error if that is a terminal, and nothing otherwise.
// It is safe for concurrent use.
type Progress struct{ bar *progressbar.ProgressBar }

// NewProgress starts a bar that counts to total.
func NewProgress(cmd *cobra.Command, label string, total int) Progress {
	if !IsTerminal(cmd.ErrOrStderr()) || total <= 0 {
		return Progress{}
	}
	return Progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(24),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)}
}

// Add counts n more units of work as done. A bar that cannot be drawn is no failure.
func (p Progress) Add(n int) {
	if p.bar != nil {
		_ = p.bar.Add(n)
	}
}

// Describe replaces the bar's label.
func (p Progress) Describe(label string) {
	if p.bar != nil {
		p.bar.Describe(label)
	}
}

// Clear erases the bar until the next add. Call it before printing, and at the end.
func (p Progress) Clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
