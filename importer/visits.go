package importer

import (
	"context"

	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// File is a user's file. The zero value is no file.
type File struct{ path string }

// Path returns the file at a path.
func Path(path string) File { return File{path} }

// Day is what the logs record of one route on one date.
type Day struct {
	// Date is as "2026-01-05", or as "day 3" in a log that only numbers its days.
	Date string
	// Visits are in the logs' order, with amounts in the route's unit. A stop that
	// was not visited is absent.
	Visits []*restockv1.Visit
	// Partial holds the visits of which an amount is unknown, and given as 0.
	// Nothing should be learnt from them.
	Partial []*restockv1.Visit
}

// Visits returns the days on which the logs have a visit to the route, in order of date.
func Visits(_ context.Context, route *restockv1.Route, logs []File, opts *restockv1.ImportOptions) ([]Day, *restockv1.ImportReport, error) {
	var out report.Report
	days, err := readVisits(route, logs, opts, &out)
	said := &restockv1.ImportReport{}
	for _, note := range out.Notes {
		said.Remarks = append(said.Remarks, &restockv1.ImportRemark{Level: restockv1.RemarkLevel_REMARK_LEVEL_NOTE, Line: note})
	}
	for _, warning := range out.Warnings {
		said.Remarks = append(said.Remarks, &restockv1.ImportRemark{Level: restockv1.RemarkLevel_REMARK_LEVEL_WARNING, Line: warning})
	}
	return days, said, err
}

func readVisits(route *restockv1.Route, logs []File, opts *restockv1.ImportOptions, out *report.Report) ([]Day, error) {
	var pairs []string
	for _, c := range opts.GetColumns() {
		pairs = append(pairs, c.GetName()+"="+c.GetHeader())
	}
	renames, err := table.ParseRenames(pairs, history.Schema)
	if err != nil {
		return nil, err
	}
	read, err := history.ReadVisits(logs[len(logs)-1].path, route, history.Options{
		Blank: history.Blank(opts.GetBlankAmounts()),
		Table: table.Options{
			Sheet: opts.GetHistorySheet(), SheetFlag: "--history-sheet", Encoding: opts.GetEncoding(), DateOrder: opts.GetDateOrder(),
			Renames: renames, Decimal: map[string]byte{"point": '.', "comma": ','}[opts.GetDecimal()],
		},
	}, out)
	if err != nil {
		return nil, err
	}
	days := make([]Day, len(read))
	for i, day := range read {
		days[i] = Day(day)
	}
	return days, renames.Unused()
}
