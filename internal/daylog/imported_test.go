package daylog_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// visits reads a list such as "a1 b2": a customer's letter and its delivery.
func visits(list string) (visits []*restockv1.Visit) {
	for word := range strings.FieldsSeq(list) {
		visits = append(visits, &restockv1.Visit{Customer: word[:1], Wanted: &restockv1.Amounts{Delivery: float64(word[1] - '0')}})
	}
	return visits
}

func TestImportsAddOnlyWhatIsNew(t *testing.T) {
	var known []*restockv1.Event
	check := func(log string, added int, want string) {
		t.Helper()
		events, driven := daylog.Imported("2026-01-05", visits(log), known)
		known = append(known, events...)
		day := daylog.Fold(known)
		if driven || len(events) != added || fmt.Sprint(day.Visits) != fmt.Sprint(visits(want)) || day.State != restockv1.DayState_DAY_STATE_ENDED {
			t.Fatalf("%q added %d events and gave %v; want %d and %s", log, len(events), day, added, want)
		}
	}
	check("a1 b2 a3", 4, "a1 b2 a3")
	check("a1 b2 a3", 0, "a1 b2 a3")
	check("b2 c4", 1, "a1 b2 a3 c4")
	check("a5 a6 c4", 4, "b2 c4 a5 a6")

	correction := &restockv1.Event{Replaces: daylog.IDOf(known[1]).Ref(), Kind: &restockv1.Event_Visit{Visit: visits("b7")[0]}}
	daylog.Stamp(correction, "desk", known)
	known = append(known, correction)
	check("b8", 2, "c4 a5 a6 b8")
}

func TestImportLeavesADrivenDay(t *testing.T) {
	known := []*restockv1.Event{{Source: "van", Sequence: 1, Kind: &restockv1.Event_Visit{Visit: visits("a1")[0]}}}
	if events, driven := daylog.Imported("2026-01-05", visits("a1 b2"), known); !driven || events != nil {
		t.Errorf("got %v, %v", events, driven)
	}
}
