package importer

import (
	"errors"
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

type reading[T any] func(*restockv1.ImportOptions, *report.Report) (T, error)

// run reads the files that were opened, closes them, and reports.
func run[T any](o *opener, opts *restockv1.ImportOptions, read reading[T]) (result T, said *restockv1.ImportReport, err error) {
	defer o.close()
	var out report.Report
	var faults []error
	if err := checkOptions(opts); err != nil {
		faults = []error{report.Usage(err)}
	} else if o.err != nil {
		faults = []error{o.err}
	} else if result, err = read(opts, &out); err != nil {
		faults = furtherFaults(err, opts, read)
	}
	if err := o.ctx.Err(); err != nil {
		faults = []error{err}
	}
	said = &restockv1.ImportReport{Tables: out.Tables}
	add := func(level restockv1.RemarkLevel, lines ...string) {
		for _, line := range lines {
			remark := parse(line, o.names)
			remark.Level, said.Remarks = level, append(said.Remarks, remark)
		}
	}
	add(restockv1.RemarkLevel_REMARK_LEVEL_NOTE, out.Notes()...)
	add(restockv1.RemarkLevel_REMARK_LEVEL_WARNING, out.Warnings()...)
	for _, fault := range faults {
		add(restockv1.RemarkLevel_REMARK_LEVEL_ERROR, fault.Error())
	}
	if faults != nil {
		result = *new(T)
	}
	return result, said, errors.Join(faults...)
}

func parse(line string, files []string) *restockv1.ImportRemark {
	remark := report.Parse(line, files)
	for _, question := range remark.GetQuestions() {
		question.Choices = Choices(question.GetOption())
	}
	return remark
}

// furtherFaults reads on under any answer to each question that an error asks, so that the
// user hears all questions at once. An error that asks none may be the answer's fault, and is
// left out.
func furtherFaults[T any](err error, opts *restockv1.ImportOptions, read reading[T]) []error {
	faults, trial := flatten(err), &restockv1.ImportOptions{}
	proto.Merge(trial, opts)
	for latest := faults; answer(latest, trial); {
		_, err := read(trial, &report.Report{})
		latest = slices.DeleteFunc(flatten(err), func(e error) bool {
			known := slices.ContainsFunc(faults, func(f error) bool { return f.Error() == e.Error() })
			return known || !answer([]error{e}, proto.CloneOf(trial))
		})
		faults = append(faults, latest...)
	}
	return faults
}

// answer sets the open options that the errors ask for, and reports whether there were any.
func answer(faults []error, opts *restockv1.ImportOptions) (answered bool) {
	for _, fault := range faults {
		for _, question := range parse(fault.Error(), nil).GetQuestions() {
			switch option := field(question.GetOption()); {
			case opts.ProtoReflect().Has(option):
			case question.GetChoices() != nil:
				value := question.GetChoices()[0]
				if option.Name() == "law" {
					value = "poisson" // "fixed" is the same as no answer
				}
				opts.ProtoReflect().Set(option, protoreflect.ValueOfString(value))
				answered = true
			case option.Name() == "capacity" && opts.GetCompartments() == nil:
				opts.Capacity, answered = 1e9, true
			case option.Name() == "depot_at":
				opts.DepotAt, answered = &restockv1.Location{Lat: 1, Lon: 1}, true
			}
		}
	}
	return answered
}

func flatten(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error })
	switch {
	case err == nil:
		return nil
	case !ok:
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		all = append(all, flatten(part)...)
	}
	return all
}
