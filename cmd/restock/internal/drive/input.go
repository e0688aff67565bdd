package drive

import (
	"bufio"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const maxLineBytes = 4096

// reportLine is one line of input: a report, a mistake, or neither if it is to be skipped.
type reportLine struct {
	number int
	report *restockv1.Report
	err    error
}

// readReports sends each line of in until that or ctx ends.
func readReports(ctx context.Context, in io.Reader, lines chan<- reportLine) error {
	reader := bufio.NewReaderSize(in, maxLineBytes)
	for number := 1; ; number++ {
		line := reportLine{number: number}
		text, err := reader.ReadSlice('\n')
		for errors.Is(err, bufio.ErrBufferFull) {
			line.err = fault.InvalidReport.Errorf("the line is longer than %d bytes", maxLineBytes)
			_, err = reader.ReadSlice('\n')
		}
		if err != nil && (len(text) == 0 || !errors.Is(err, io.EOF)) {
			return err
		}
		if line.err == nil {
			line.report, line.err = parseReport(string(text))
		}
		select {
		case lines <- line:
		case <-ctx.Done():
			return ctx.Err()
		}
		if err != nil {
			return err
		}
	}
}

// parseReport takes z and r from the end of the line, as an id may hold spaces.
func parseReport(line string) (*restockv1.Report, error) {
	line = strings.TrimSpace(line)
	switch {
	case line == "" || line == "#" || strings.HasPrefix(line, "# "):
		return nil, nil
	case line == policy.Depot:
		return &restockv1.Report{Customer: policy.Depot}, nil
	}
	rest, r := cutLastWord(line)
	customer, z := cutLastWord(rest)
	if customer == "" {
		return nil, fault.InvalidReport.Errorf(`want "CUSTOMER Z R" or %q, not %.60q`, policy.Depot, line)
	}
	report := &restockv1.Report{Customer: customer}
	var err error
	if report.Z, err = parseAmount("z", z); err != nil {
		return nil, err
	}
	if report.R, err = parseAmount("r", r); err != nil {
		return nil, err
	}
	return report, nil
}

func cutLastWord(text string) (before, word string) {
	before = strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsSpace(r) })
	return strings.TrimSpace(before), text[len(before):]
}

func parseAmount(field, word string) (*float64, error) {
	amount, err := strconv.ParseFloat(strings.Replace(word, "\u2212", "-", 1), 64)
	if err != nil {
		return nil, fault.InvalidReport.Fieldf(field, "want a number such as 2.5 or -0.75, not %.40q", word)
	}
	return &amount, nil
}
