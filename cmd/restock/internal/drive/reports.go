package drive

import (
	"context"
	"iter"
	"strings"

	"github.com/restockd/restock/cmd/restock/internal/narrate"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// reportGuide answers lines that give z and r.
type reportGuide struct {
	decider decider
	book    phrasebook
}

func (g *reportGuide) instructions() (text, amounts string) {
	return `Type "depot" to start the day. After each visit type the customer, the goods on board
(minus what is still owed) and the free space (minus what did not fit). Ctrl-D ends.`, "Z R"
}

func (g *reportGuide) narrator() narrate.Narrator { return g.phrasebook().Narrator }

func (g *reportGuide) phrasebook() phrasebook {
	if current := g.decider.policy(); g.book.policy != current {
		g.book = phrasebookFor(current)
	}
	return g.book
}

func (g *reportGuide) answer(ctx context.Context, lines []string) iter.Seq2[*restockv1.Decision, error] {
	return func(yield func(*restockv1.Decision, error) bool) {
		for len(lines) > 0 {
			reports, mistake := g.parseRun(lines)
			lines = lines[len(reports):]
			for decision, err := range g.decider.decide(ctx, reports) {
				if !yield(decision, err) {
					return
				}
			}
			if mistake != nil {
				if lines = lines[1:]; !yield(nil, mistake) {
					return
				}
			}
		}
	}
}

// parseRun reads lines up to a mistake, or through a start, which may bring other names.
func (g *reportGuide) parseRun(lines []string) (reports []*restockv1.Report, mistake error) {
	for _, line := range lines {
		report, err := parseReport(line)
		if err == nil {
			report.Customer, err = g.phrasebook().customers.find(report.Customer)
		}
		if err != nil {
			return reports, err
		}
		if reports = append(reports, report); report.Customer == policy.Depot {
			break
		}
	}
	return reports, nil
}

func parseReport(line string) (*restockv1.Report, error) {
	customer, z, r := cutAmounts(line)
	report := &restockv1.Report{Customer: customer}
	switch {
	case line == policy.Depot:
		return &restockv1.Report{Customer: policy.Depot}, nil
	case isJSON(line):
		return report, parseJSON(line, report)
	case customer == "" && strings.HasPrefix(line, "skip "):
		return nil, fault.InvalidReport.Errorf("skipping a stop needs --amounts")
	case customer == "":
		return nil, fault.InvalidReport.Errorf(`want "CUSTOMER Z R" or %q, not %.60q`, policy.Depot, line)
	}
	var err error
	if report.Z, report.Goods, err = parseState("z", z); err != nil {
		return nil, err
	}
	report.R, report.Space, err = parseState("r", r)
	return report, err
}

// parseState reads z or r, into the report's number or into its map.
func parseState(field, word string) (*float64, map[string]float64, error) {
	amount, byName, err := parseAmounts(field, word)
	if err != nil || byName != nil {
		return nil, byName, err
	}
	return &amount, nil, nil
}
