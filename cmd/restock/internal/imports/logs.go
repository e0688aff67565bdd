package imports

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// LogFlags name logs of past visits, and say how to read them.
type LogFlags struct {
	// Paths holds each --history. A command that takes logs as arguments sets it itself.
	Paths   []string
	options restockv1.ImportOptions
}

// Register adds the flags. It adds --history only if given the command's words for it.
func (f *LogFlags) Register(flags *pflag.FlagSet, historyUsage string) {
	if historyUsage != "" {
		flags.StringArrayVar(&f.Paths, "history", nil, historyUsage+"; may be repeated")
	}
	o := &f.options
	flags.StringVar(&o.Encoding, "encoding", "", "code `page` of text that is not Unicode or Windows-1252, such as windows-1250")
	cli.ChoiceVar(flags, &o.Decimal, "decimal", "the decimal mark, if a table does not show it", "point", "comma")
	flags.Var(columnsFlag{&o.Columns}, "column", "read your own header as a column, given as `NAME=HEADER`; NAME= leaves one unread; may be repeated")
	cli.ChoiceVar(flags, &o.DateOrder, "date-order", "how to read 03/04/2026, if a table does not show it", "dmy", "mdy", "ymd")
	flags.StringVar(&o.HistorySheet, "history-sheet", "", "`name` of the history's sheet, in a workbook")
	cli.ChoiceVar(flags, &o.BlankAmounts, "blank-amounts", "what an empty amount in the history means", "zero", "unknown")
}

// Read returns the route's recorded days, and prints how the logs were read.
func (f *LogFlags) Read(cmd *cobra.Command, route *restockv1.Route) ([]importer.Day, error) {
	var logs []importer.File
	for _, path := range f.Paths {
		logs = append(logs, importer.Path(path))
	}
	days, said, err := importer.Visits(cmd.Context(), route, logs, &f.options)
	for _, remark := range said.GetRemarks() {
		if remark.GetLevel() == restockv1.RemarkLevel_REMARK_LEVEL_NOTE {
			cmd.PrintErrln(cli.Printable(remark.GetLine()))
		} else {
			cli.Warnf(cmd, "%s", remark.GetLine())
		}
	}
	return days, err
}

// columnsFlag collects NAME=HEADER pairs.
type columnsFlag struct{ choices *[]*restockv1.ColumnChoice }

func (columnsFlag) String() string { return "" }
func (columnsFlag) Type() string   { return "stringArray" }

func (f columnsFlag) Set(pair string) error {
	name, header, ok := strings.Cut(pair, "=")
	if !ok {
		return errors.New("want NAME=HEADER")
	}
	*f.choices = append(*f.choices, &restockv1.ColumnChoice{Name: name, Header: header})
	return nil
}
