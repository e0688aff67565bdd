package imports

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// LogFlags name logs of past visits, and say how to read them.
type LogFlags struct {
	// Paths holds each --history. A command that takes logs as arguments sets it itself.
	Paths []string
	flags optionFlags
}

// Register adds the flags. It adds --history only if given the command's words for it.
func (f *LogFlags) Register(flags *pflag.FlagSet, historyUsage string) {
	if historyUsage != "" {
		flags.StringArrayVar(&f.Paths, "history", nil, historyUsage+"; may be repeated")
	}
	o := &f.flags.set
	f.flags.registerTables(flags)
	flags.StringArrayVar(&f.flags.columns, "column", nil, "read your own header as a column, given as `NAME=HEADER`; NAME= leaves one unread; may be repeated")
	choice(flags, &o.DateOrder, "date-order", "how to read 03/04/2026, if a table does not show it")
	onceVar(flags, &o.HistorySheet, "history-sheet", "`name` of the one sheet to read the history from, in a workbook")
	choice(flags, &o.BlankAmounts, "blank-amounts", "what an empty amount in the history means")
	choice(flags, &o.SameDay, "same-day", "rows of one stop and date are one visit (default), or a visit each")
	choice(flags, &o.Duplicates, "duplicates", "a row that repeats another exactly counts (default), or does not")
	choice(flags, &o.Flow, "flow", "what the amounts are, where no header says")
}

func (f *LogFlags) files() (files []importer.File) {
	for _, path := range f.Paths {
		if path != "" {
			files = append(files, importer.Path(path))
		}
	}
	return files
}

// Read returns the route's recorded days, and prints how the logs were read.
func (f *LogFlags) Read(cmd *cobra.Command, route *restockv1.Route) ([]importer.Day, error) {
	return read(cmd, &f.flags, func(opts *restockv1.ImportOptions) ([]importer.Day, *restockv1.ImportReport, error) {
		return importer.Visits(cmd.Context(), route, f.files(), opts)
	})
}
