package narrate

import (
	"fmt"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func TestSentences(t *testing.T) {
	fromOneTonne := []*restockv1.Band{{Width: 1, Breakpoints: []uint32{20}}}
	p, err := policy.New(&restockv1.PolicyFile{
		Unit: "t", Capacity: 6, Levels: 120, InitialLoad: 72, Layout: restockv1.Layout_LAYOUT_GOODS,
		Sites: []*restockv1.Site{{Id: "tip", Name: "the tip"}},
		Stops: []*restockv1.PolicyStop{
			{Id: "4", RestockLoad: 83, Proceed: fromOneTonne, DetourSite: "yard"},
			{Id: "5", Name: "Site 5", OneTrip: fromOneTonne},
			{Id: "6", Name: "Site 6"},
			{Id: "7", Name: "\x1b[2J\u202eX", DetourSite: "tip"},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"depot":     "Leave the depot with 3.6 t, then go to customer 4.",
		"4 2 1":     "Go on to Site 5.",
		"4 0.5 5.5": "Go to yard, leave with 4.15 t, then go on to Site 5.",
		"5 -2.75 2": "Go to the depot, unload, leave with 6.0 t, return to Site 5, then go on to Site 6.",
		"4 -1 0":    "Go to the depot, unload, leave with 1.0 t, return to customer 4, go to yard, leave with 4.15 t, then go on to Site 5.",
		"5 1 -19": "Make 3 round trips (go to the depot, unload, leave empty, return to Site 5), " +
			"go to the depot, unload, leave with 5.0 t, return to Site 5, then go on to Site 6.",
		"6 1 1": `Go to the depot, unload, leave empty, then go on to \x1b[2J\u202eX.`,
		"7 1 1": "Go to the tip, unload, leave empty, then go to the depot and end the day.",
	} {
		report := &restockv1.Report{Customer: "depot"}
		if line != "depot" {
			report.Z, report.R = new(float64), new(float64)
			if _, err := fmt.Sscan(line, &report.Customer, report.Z, report.R); err != nil {
				t.Fatal(err)
			}
		}
		decision, err := p.Decide(report)
		if got := NarratorFor(p).Sentence(decision); err != nil || got != want {
			t.Errorf("%s: %v\n got %s\nwant %s", line, err, got, want)
		}
	}
}

func TestAmounts(t *testing.T) {
	for _, test := range []struct {
		step, quantity float64
		want           string
	}{
		{1, 50, "50"}, {1, 2.5, "2.5"}, {1, 0, "0"}, {5, 1200, "1200"}, {0.05, 6, "6.0"}, {0.05, 0.1 + 0.2, "0.3"},
		{1.0 / 30, 98.0 / 30, "3.27"}, {0.05, 0.0004, "0.0004"}, {1e-7, 3e-6, "0.000003"},
	} {
		if got := (Narrator{step: test.step}).Amount(test.quantity); got != test.want {
			t.Errorf("%v at step %v: got %s, want %s", test.quantity, test.step, got, test.want)
		}
	}
}
