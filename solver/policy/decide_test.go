package policy_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func readFixture(tb testing.TB) ([]byte, *policy.Policy) {
	tb.Helper()
	return readPolicy(tb, "testdata/version-1.policy")
}

func readPolicy(tb testing.TB, path string) ([]byte, *policy.Policy) {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	p, err := policy.Decode(data)
	if err != nil {
		tb.Fatal(err)
	}
	return data, p
}

func at(customer string, z, r float64) *restockv1.Report {
	return &restockv1.Report{Customer: customer, Z: &z, R: &r}
}

// brief gives a decision's action and θ, then each place with the goods that leave it.
func brief(decision *restockv1.Decision) string {
	text := fmt.Sprintf("%s %.6g:", strings.TrimPrefix(decision.Action.String(), "ACTION_"), decision.Theta)
	for _, step := range decision.Steps {
		text += fmt.Sprintf(" %s %.6g", step.Place, step.GoodsOnDeparture)
	}
	return text
}

func TestFormatVersion2StillAnswers(t *testing.T) {
	_, p := readPolicy(t, "testdata/version-2.policy")
	for report, want := range map[*restockv1.Report]string{
		{Customer: "depot"}: "START 15: depot 15 a 15",
		at("a", 10, 0):      "RESTOCK 10: tip 10 2 10",
		at("a", 0, 18):      "RESTOCK 14: depot 14 2 14",
		at("a", 8, -3):      "ONE_TRIP 8: tip 8 a 8 2 8",
		at("a", -2, 15):     "ONE_TRIP 13: depot 15 a 13 2 13",
		at("2", -2, -3):     "ONE_TRIP 7: tip 0 depot 9 2 7 c 7",
		at("c", 1, 4):       "FINISH 0: tip 1 depot 0",
	} {
		if decision, err := p.Decide(report); err != nil || brief(decision) != want {
			t.Errorf("%v: got %v and %v, want %s", report, decision, err, want)
		}
	}
}

func TestFormatVersion1StillAnswers(t *testing.T) {
	_, p := readFixture(t)
	for report, want := range map[*restockv1.Report]string{
		{Customer: "depot"}: "START 4.75: depot 4.75 a 4.75",
		at("a", 4, 1):       "PROCEED 0: b 4",
		at("a", -0.01, 3):   "ONE_TRIP 4.5: tip 4.51 a 4.5 b 4.5",
		at("a", -5e-6, 3):   "PROCEED 0: b 0",
		at("a", 6.03, 0.03): "PROCEED 0: b 6",
		at("b", 0, 0):       "RESTOCK 3.25: depot 3.25 c 3.25",
		at("b", 1, -2):      "ONE_TRIP 2.5: depot 2.5 b 2.5 c 2.5",
		at("b", -5.5, -1):   "TWO_TRIPS 3.25: depot 5.5 b 0 depot 3.25 c 3.25",
		at("b", -7, -13):    "ONE_TRIP 2.75: depot 6 b 0 depot 1 b 0 depot 2.75 b 2.75 c 2.75",
		at("c", 1, 1):       "FINISH 0: tip 0 depot 0",
		at("c", -1, 2):      "ONE_TRIP 0: depot 1 c 0 tip 0 depot 0",
		at("c", -6, 2):      "ONE_TRIP 0: depot 6 c 0 tip 0 depot 0",
	} {
		decision, err := p.Decide(report)
		if err != nil || brief(decision) != want {
			t.Errorf("%v: got %v and %v, want %s", report, decision, err, want)
		}
	}
	if file := p.File(); file.Name != "Building sites" || file.Sites[1].Name != "North tip" || file.Stops[0].Location.Lon != 23.8 {
		t.Errorf("labels are lost: %v", file)
	}
}

func TestImpossibleReports(t *testing.T) {
	_, p := readFixture(t)
	for _, c := range []struct {
		report       *restockv1.Report
		field, cause string
	}{
		{nil, "customer", "required"},
		{&restockv1.Report{Customer: "a", R: new(1.0)}, "z", "required"},
		{&restockv1.Report{Customer: "a", Z: new(1.0)}, "r", "required"},
		{&restockv1.Report{Customer: "depot", R: new(0.0)}, "r", "never reported"},
		{at("a", math.NaN(), 1), "z", "finite"},
		{at("a", 1, math.Inf(-1)), "r", "finite"},
		{at("a", 6.07, -1), "z", "capacity"},
		{at("a", 3, 3.07), "r", "capacity"},
		{at("a", -600.1, 0), "z", "100 times"},
	} {
		_, err := p.Decide(c.report)
		if !fault.InvalidReport.Is(err) || fault.From(err).Field != c.field || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v: got %v, want an error in %s about %q", c.report, err, c.field, c.cause)
		}
	}
	if _, err := p.Decide(at("d", 1, 1)); !fault.CustomerNotFound.Is(err) {
		t.Errorf("an unknown customer gave %v", err)
	}
}

func TestLookupAllocatesNothing(t *testing.T) {
	_, p := readFixture(t)
	allocations := testing.AllocsPerRun(10, func() {
		for _, state := range [][2]float64{{4, 1}, {0, 0}, {1, -2}, {-5.5, -1}, {-7, -13}} {
			if _, err := p.Lookup(1, state[0], state[1]); err != nil {
				t.Fatal(err)
			}
		}
	})
	if allocations != 0 {
		t.Errorf("five look-ups allocate %v times", allocations)
	}
}

func BenchmarkDecide(b *testing.B) {
	_, p := readFixture(b)
	report := at("b", 1, -2)
	b.Run("table", func(b *testing.B) {
		for b.Loop() {
			_, _ = p.Lookup(1, 1, -2)
		}
	})
	b.Run("with steps", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			_, _ = p.Decide(report)
		}
	})
}
