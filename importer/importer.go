package importer

import (
	"context"
	"errors"

	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/stops"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/vroom"
	"github.com/restockd/restock/importer/internal/vrplib"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// ErrUsage is in an error that lies in the options, and not in the files.
var ErrUsage = report.ErrUsage

// Sheet is a spreadsheet of stops, and the files that may go with it.
type Sheet struct {
	Stops File
	// History is the logs of past visits to fit the stops' demand on.
	History []File
	// Matrix gives the legs.
	Matrix File
}

// Result is the routes of a sheet.
type Result struct {
	Routes []*restockv1.Route
	// Visits counts each customer's recorded visits, route after route. It is nil without a history.
	Visits []int
}

// Stops makes routes from a spreadsheet. The options may be nil.
func Stops(ctx context.Context, sheet Sheet, opts *restockv1.ImportOptions) (*Result, *restockv1.ImportReport, error) {
	o := &opener{ctx: ctx}
	files := stops.Files{Sheet: o.open(sheet.Stops, stops.MaxBytes), History: o.openAll(sheet.History, table.MaxBytes), Matrix: o.open(sheet.Matrix, source.MaxBytes)}
	return run(o, opts, func(opts *restockv1.ImportOptions, out *report.Report) (*Result, error) {
		if files.Sheet == nil {
			return nil, report.Usage(errors.New("there is no sheet of stops"))
		}
		result, err := stops.Import(files, opts, out)
		return (*Result)(result), err
	})
}

// Day is what the logs record of one route on one date.
type Day struct {
	// Date is as "2026-01-05", or as "day 3" in a log that only numbers its days.
	Date string
	// Visits are in the logs' order, with amounts in the route's unit. A stop that
	// was not visited is absent.
	Visits []*restockv1.Visit
}

// Visits returns the days on which the logs have a visit to the route, in order of date. It
// reads them exactly as [Stops] reads a history. The options may be nil.
func Visits(ctx context.Context, route *restockv1.Route, logs []File, opts *restockv1.ImportOptions) ([]Day, *restockv1.ImportReport, error) {
	o := &opener{ctx: ctx}
	files := o.openAll(logs, table.MaxBytes)
	return run(o, opts, func(opts *restockv1.ImportOptions, out *report.Report) (days []Day, err error) {
		read, err := history.ReadDays(files, route, opts, out)
		for _, day := range read {
			days = append(days, Day(day))
		}
		return days, err
	})
}

// Plan is a route optimiser's problem and its solution.
type Plan struct {
	Input, Solution File
	// Dimension keeps one of several capacity dimensions, counted from 1. By default each
	// becomes a compartment.
	Dimension int

	// Matrix gives the legs that a VROOM solution does not drive.
	Matrix File

	// Rounding is "rounded", "unrounded" or "one-decimal", for the legs of a VRPLIB instance.
	Rounding string
	// SwapAmounts exchanges a VRPLIB instance's deliveries and pickups.
	SwapAmounts bool
}

// VRPLIB makes a route of each route in the solution of a CVRPLIB, PyVRP or LKH-3 instance.
// Without a solution, it makes one route of all customers. The options may be nil.
func VRPLIB(ctx context.Context, plan Plan, opts *restockv1.ImportOptions) ([]*restockv1.Route, *restockv1.ImportReport, error) {
	o := &opener{ctx: ctx}
	instance, solution := o.open(plan.Input, source.MaxBytes), o.open(plan.Solution, source.MaxBytes)
	return run(o, opts, func(opts *restockv1.ImportOptions, out *report.Report) ([]*restockv1.Route, error) {
		if instance == nil {
			return nil, report.Usage(errors.New("there is no instance"))
		}
		return vrplib.Import(instance, solution,
			vrplib.Options{PlanOptions: tour.PlanOptionsOf(opts, plan.Dimension), Legs: vrplib.Legs(plan.Rounding), SwapAmounts: plan.SwapAmounts}, out)
	})
}

// VROOM makes a route for each vehicle that a VROOM solution uses. The options may be nil.
func VROOM(ctx context.Context, plan Plan, opts *restockv1.ImportOptions) ([]*restockv1.Route, *restockv1.ImportReport, error) {
	o := &opener{ctx: ctx}
	input, solution, matrix := o.open(plan.Input, source.MaxBytes), o.open(plan.Solution, source.MaxBytes), o.open(plan.Matrix, source.MaxBytes)
	return run(o, opts, func(opts *restockv1.ImportOptions, out *report.Report) ([]*restockv1.Route, error) {
		if input == nil || solution == nil {
			return nil, report.Usage(errors.New("an input and its solution are required, which gives the routes and their order; give --solution"))
		}
		return vroom.Import(input, solution, vroom.Options{PlanOptions: tour.PlanOptionsOf(opts, plan.Dimension), MatrixFile: matrix, Matrix: legs.OptionsOf(opts)}, out)
	})
}
